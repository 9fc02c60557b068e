"""Mitchell Marcus's wait-and-see parser ("Diagnosis as a Notion of Grammar", 1975).

A grammar makes a `Rules` and adds packets of modules to it. `Situation` and `Node` are what
its modules are handed.
"""

from kayparse.marcus.node import Node
from kayparse.marcus.rules import Rules
from kayparse.marcus.situation import Situation

__all__ = ["Node", "Rules", "Situation"]
