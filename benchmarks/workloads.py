"""The grammars and sentences that are measured, with their right answers."""

from __future__ import annotations

from math import comb
from typing import NamedTuple

from measure import Bench

ATTACHMENT_RULES = """\
%goal S
clause: NP.1 VP.1 = S(1)
V.1 NP.1 = VP(1)
verb-attachment: VP.1 PP.1 = VP(1)
N.1 = NP(1)
NP.1 PP.1 = NP(1)
"""
PP_RULE = "P.1 NP.1 = PP(1)\n"

_ATTACHMENT_CFG = """\
S -> NP VP
VP -> 'V' NP | VP PP
NP -> 'N' | NP PP
PP -> 'P' NP
"""


class Workload(NamedTuple):
    """A context-free grammar in NLTK's notation, and sentences with their counts."""

    grammar: str
    sentences: list[str]
    counts: list[int]


def catalan(n: int) -> int:
    return comb(2 * n, n) // (n + 1)


def published(bench: Bench, name: str) -> Workload:
    """A grammar from NLTK's large_grammars, with the counts that come with it."""
    grammar = bench.data_file(f"{name}.cfg").read_text(encoding="latin-1")
    lines = bench.data_file(f"{name}_sentences.txt").read_text(encoding="latin-1").splitlines()
    cases = [line.split(":", 1) for line in lines if line[:1].isdigit()]
    return Workload(grammar, [text.strip() for _, text in cases], [int(n) for n, _ in cases])


def attachment(phrases: int) -> Workload:
    return Workload(_ATTACHMENT_CFG, ["N V N" + " P N" * phrases], [catalan(phrases + 1)])


def tagged_sentences(number: int, most_phrases: int = 3) -> str:
    """Lines for the attachment rules. No word comes twice, so a leak of words would show."""
    return "".join(
        f"s{line}/N v{line}/V o{line}/N"
        + "".join(f" p{line}.{i}/P n{line}.{i}/N" for i in range(line % (most_phrases + 1)))
        + "\n"
        for line in range(number)
    )
