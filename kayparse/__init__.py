"""Martin Kay's powerful parser: unrestricted rewriting rules on one packed chart."""

from kayparse.chart.limits import Limits
from kayparse.errors import InputError, KayparseError, RuleError
from kayparse.grammar import load, loads
from kayparse.kinds.base import Grammar
from kayparse.results import Family, Result
from kayparse.tree import Tree

__all__ = [
    "Family",
    "Grammar",
    "InputError",
    "KayparseError",
    "Limits",
    "Result",
    "RuleError",
    "Tree",
    "load",
    "loads",
]
