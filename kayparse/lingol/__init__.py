"""What a file of critics and generative functions imports.

After Pratt, "A Linguistics Oriented Programming Language" (1973) and "LINGOL: a progress
report" (1975).
"""

from kayparse.lingol.evaluation import Node
from kayparse.lingol.functions import VETO, critic, generative
from kayparse.lingol.phrases import Phrase

__all__ = ["VETO", "Node", "Phrase", "critic", "generative"]
