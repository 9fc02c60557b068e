"""A wait-and-see grammar for the sentences of Marcus's paper and their kin.

    kayparse parse wait-and-see -s "Have the boys taken the exam?"

words.py, lexicon.py      what is known of each word, and guessed of the others
packets.py                the packets, each an expectation
groups.py                 noun groups (NG) and verb groups (VG)
sentences.py              statement, question or command
noun_phrases.py           what follows a noun group: relative clauses above all
clauses.py                a clause's subject and verb
objects.py                what follows the verb, and where the gaps are
diagnostics.py            the tests that several modules share
building.py               the building steps that several modules share
"""

from . import clauses, groups, noun_phrases, objects, sentences
from .packets import rules

__all__ = ["clauses", "groups", "noun_phrases", "objects", "rules", "sentences"]
