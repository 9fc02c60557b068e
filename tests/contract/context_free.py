"""Random context-free grammars with empty productions and unary cycles, and all their trees."""

from functools import cache
from typing import NamedTuple

from brute_force import Symbol, TooBig

SYMBOLS = "SABC"
WORDS = "ab"
MOST_TREES = 500


class ContextFreeCase(NamedTuple):
    productions: tuple  # of (symbol, right side); a capital is a symbol, a small letter a word
    sentence: str

    @property
    def rules(self):
        return "".join(
            " ".join([left, "->", *(f"'{part}'" if part in WORDS else part for part in right)])
            + "\n"
            for left, right in self.productions
        )

    def __repr__(self):
        return f"\n{self.rules}on: {self.sentence}\n"


def random_context_free_case(random):
    symbols = SYMBOLS[: random.randint(2, 4)]

    def right_side():
        return "".join(random.choices(symbols * 3 + WORDS, k=random.choice([0, 1, 1, 2, 2, 2, 3])))

    productions = [("S", right_side())]
    productions += [(random.choice(symbols), right_side()) for _ in range(random.randint(2, 6))]
    productions += [(random.choice(symbols), word) for word in WORDS]
    for _ in range(5):
        words = random.choices(WORDS, k=random.randint(1, 4))
        case = ContextFreeCase(tuple(productions), " ".join(words))
        try:
            if context_free_trees(case, "S"):
                break
        except TooBig:
            continue
    return case


def context_free_trees(case, goal):
    """Every tree, less those in which a symbol dominates itself over the same words."""

    @cache
    def trees(part, words, above):
        """`above` holds the symbols that dominate this one over just these words."""
        if part in WORDS:
            return {part} if words == part else set()
        if part in above:
            return set()
        return {
            Symbol(part, row)
            for left, right in case.productions
            if left == part
            for row in rows(right, words, len(words), above | {part})
        }

    def rows(parts, words, parent_width, above):
        if not parts:
            return [] if words else [()]
        found = []
        for width in range(len(words) + 1):
            if rests := rows(parts[1:], words[width:], parent_width, above):
                over = above if width == parent_width else frozenset()
                for first in trees(parts[0], words[:width], over):
                    found += [(first, *rest) for rest in rests]
                    if len(found) > MOST_TREES:
                        raise TooBig
        return found

    return set(map(str, trees(goal, case.sentence.replace(" ", ""), frozenset())))
