"""Measures the `english` rule set on a Universal Dependencies treebank with Penn tags as XPOS.

A sentence is scored if its root is a verb with a subject. Its first analysis is right if that verb
is the V, the two NPs hold just the content words of the logical subject and the direct object, and
no noun, number or adjective is lost. The parser sees no dependencies.

\b
Examples:
  python benchmarks/english_treebank.py en_ewt-ud-dev.conllu --longest 12
  python benchmarks/english_treebank.py en_ewt-ud-dev.conllu
"""

from __future__ import annotations

import time
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import click

import kayparse
from kayparse import Tree

BAND_ENDS = (6, 12, 18, 25, 40)
NEVER_LOST = {"NOUN", "PROPN", "ADJ", "NUM"}


class Word(NamedTuple):
    number: int
    spellings: frozenset[str]  # its form and its lemma
    category: str
    head: int
    relation: str


class Gold:
    """One sentence of the treebank."""

    def __init__(self, rows: list[list[str]]) -> None:
        self.unparsed = "".join("\t".join([*row[:6], *"____"]) + "\n" for row in rows)
        self.words = [
            Word(int(number), frozenset({form.lower(), lemma.lower()}), upos, int(head), relation)
            for number, form, lemma, upos, _, _, head, relation, *_ in rows
        ]
        self.root = next(word for word in self.words if word.head == 0)
        self.roles = {word.relation: word for word in self.words if word.head == self.root.number}
        self.is_passive = "nsubj:pass" in self.roles
        self.is_scored = self.root.category == "VERB" and (self.is_passive or "nsubj" in self.roles)

    def accepts(self, clause: Tree) -> bool:
        predicate = _first(clause, "VP")
        verb, subject, target = (
            _first(predicate, "V"),
            _first(clause, "NP"),
            _first(predicate, "NP"),
        )
        agent = self.roles.get("obl:agent" if self.is_passive else "nsubj")
        patient = self.roles.get("obj", self.roles.get("nsubj:pass"))
        if agent:
            subject_is_right = self._is_phrase_of(agent, subject)
        else:
            subject_is_right = not _holds(subject, self.roles["nsubj:pass"])
        if patient:
            object_is_right = self._is_phrase_of(patient, target)
        else:  # the treebank may call what stands there something other than an object
            object_is_right = not target or not {"ccomp", "xcomp", "iobj"}.isdisjoint(self.roles)
        kept = all(_holds(clause, word) for word in self._content() if word.category != "ADV")
        return _holds(verb, self.root) and subject_is_right and object_is_right and kept

    def _content(self) -> Iterator[Word]:
        """The content words that can be told from every other word by their spelling."""
        for word in self.words:
            alike = [other for other in self.words if other.spellings & word.spellings]
            if len(alike) == 1 and (word.category in {*NEVER_LOST, "ADV"} or word is self.root):
                yield word

    def _is_phrase_of(self, head: Word, phrase: Tree | None) -> bool:
        return _holds(phrase, head) and all(
            _holds(phrase, word) == self._depends(word, head) for word in self._content()
        )

    def _depends(self, word: Word, head: Word) -> bool:
        while word is not head and word.head:
            word = self.words[word.head - 1]
        return word is head


def _first(tree: Tree | None, label: str) -> Tree | None:
    children = tree.children if tree else ()
    return next((c for c in children if isinstance(c, Tree) and c.label == label), None)


def _holds(phrase: Tree | None, word: Word) -> bool:
    return phrase is not None and any(leaf.lower() in word.spellings for leaf in phrase.words())


def read_treebank(path: Path) -> Iterator[Gold]:
    for block in path.read_text(encoding="utf-8").split("\n\n"):
        lines = (line.split("\t") for line in block.splitlines())
        if rows := [row for row in lines if row[0].isdigit()]:
            yield Gold(rows)


def tally(grammar: kayparse.Grammar, gold: Gold) -> Counter[str]:
    """What one sentence adds to each column."""
    start = time.process_time()
    result = grammar.parse(gold.unparsed)
    first = next(result.trees()) if result.count else None
    spent = time.process_time() - start
    right = gold.is_scored and first is not None and gold.accepts(first)
    return Counter(
        sentences=1,
        analysed=first is not None,
        incomplete=result.status == "incomplete",
        scored=gold.is_scored,
        scored_analysed=gold.is_scored and first is not None,
        right=right,
        passives=gold.is_scored and gold.is_passive,
        passives_right=right and gold.is_passive,
        microseconds=round(spent * 1e6),
    )


def _row(name: str, sums: Counter[str]) -> str:
    def share(part: str, whole: str) -> str:
        return f"{sums[part] / sums[whole]:.0%}" if sums[whole] else "-"

    cells = [
        name,
        f"{sums['sentences']:,}",
        share("analysed", "sentences"),
        f"{sums['scored']:,}",
        share("scored_analysed", "scored"),
        f"{sums['right']} ({share('right', 'scored')})",
        f"{sums['passives_right']} of {sums['passives']}",
        f"{sums['incomplete']:d}",
        f"{sums['microseconds'] / 1e6:.1f} s",
    ]
    return "| " + " | ".join(cells) + " |"


@click.command(help=__doc__)
@click.argument("treebank", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--longest", type=click.IntRange(1), help="Leave out sentences with more tokens.")
@click.option("--scored-only", is_flag=True, help="Leave out the sentences that are not scored.")
def main(treebank: Path, longest: int | None, scored_only: bool) -> None:
    try:
        sentences = list(read_treebank(treebank))
    except (ValueError, StopIteration):
        raise click.ClickException(f"{treebank} is not a CoNLL-U file with dependencies") from None
    grammar = kayparse.load("english")
    bands: dict[int, Counter[str]] = defaultdict(Counter)
    for gold in sentences:
        length = len(gold.words)
        if length <= (longest or length) and (gold.is_scored or not scored_only):
            bands[bisect_left(BAND_ENDS, length)].update(tally(grammar, gold))
    click.echo(
        "| tokens | sentences | analysed | scored | of those, analysed | right | passives right"
        " | incomplete | CPU time |\n" + "|---" * 9 + "|"
    )
    for band, sums in sorted(bands.items()):
        start = BAND_ENDS[band - 1] + 1 if band else 1
        end = f"-{BAND_ENDS[band]}" if band < len(BAND_ENDS) else " and over"
        click.echo(_row(f"{start}{end}", sums))
    click.echo(_row("all", sum(bands.values(), Counter())))


if __name__ == "__main__":
    main()
