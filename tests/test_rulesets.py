"""Each bundled rule set does to its corpus what its comments say."""

from pathlib import Path

import pytest

import kayparse
from kayparse.notation import read_rules
from kayparse.notation.bundled import bundled_names, locate
from kayparse.sentences import read_file

CORPORA = Path(__file__).resolve().parent.parent / "corpora"

# For each sentence of the corpus in turn, its number of analyses.
COUNTS = {
    "kay-adjunction": [1, 1, 1],
    "kay-agreement": [1, 1, 1, 0],
    "kay-blocking": [1, 0, 1],
    "kay-cycle": [1, 0, 1],
    "kay-dominance": [1, 1, 0, 0],
    "kay-levels": [1, 1, 0, 0, 0],
    "kay-optional": [1, 1, 1, 4],
    "kay-pointers": [1, 1, 1, 0, 1, 1],
    "kay-strings": [0, 0, 0, 0, 1],
    "time-flies": [4, 2, 1],
}


def corpus(name):
    return [sentence.text for sentence in read_file(str(CORPORA / f"{name}.txt"))]


def analyses(name, index):
    return sorted(map(str, kayparse.load(name).parse(corpus(name)[index]).trees()))


def strings(name, index):
    family = kayparse.load(name).rewrite(corpus(name)[index])
    return {" ".join(map(str, string)) for string in family.strings()}


@pytest.mark.parametrize("name", bundled_names())
def test_counts(name):
    assert read_rules(locate(name)).warnings == ()
    grammar = kayparse.load(name)
    results = [grammar.parse(sentence) for sentence in corpus(name)]
    assert [result.count for result in results] == COUNTS[name]
    assert {result.status for result in results} <= {"ok", "no-parse"}


def test_the_readings_of_time_flies():
    arrow = "(NP (ART an) (N arrow))"
    like_an_arrow = f"(PP (P like) {arrow})"
    assert analyses("time-flies", 0) == [
        f"(S (NP (ADJ Time) (NPL flies)) (VP (V like) {arrow}))",
        f"(S (NP (N Time)) (VP (VSG flies) {like_an_arrow}))",
        f"(S (VP (V Time) (NP (NPL flies) {like_an_arrow})))",
        f"(S (VP (V Time) (NP (NPL flies)) {like_an_arrow}))",
    ]


@pytest.mark.parametrize(
    ("name", "index", "string"),
    [
        ("kay-strings", 0, "(X) (Y) (C)"),
        ("kay-strings", 0, "(A) (Z)"),
        ("kay-strings", 1, "(N) (PRES) (SG) (VERB)"),
        ("kay-strings", 2, "(ING) (VERB)"),
        ("kay-strings", 3, "(V) (NP)"),
        ("kay-pointers", 1, "(S (NP dogs) (VP bark))"),
        ("kay-pointers", 2, "(S (P (A) (C)) (Q (B) (D)))"),
        ("kay-pointers", 3, "(NOUN (N) (SG)) (V) (SG)"),
        ("kay-pointers", 4, "(VP (V look) (PRT up) (OBJ (NP it)))"),
        ("kay-dominance", 1, "(DET the) (N dog) (WH) (DEF) (N dog) (BE) (ADJ sleeping)"),
        ("kay-dominance", 2, "(DET (ART the) (S (NP (ART a) (N dog)) (V barks))) (N dog)"),
        ("kay-levels", 4, "(F) (G) (F)"),
    ],
)
def test_promised_strings(name, index, string):
    assert string in strings(name, index)


def test_another_noun_builds_no_determiner():
    assert not any("DET" in string for string in strings("kay-dominance", 3))


def test_every_adjunction_is_undone_to_one_base():
    for index in range(3):
        assert analyses("kay-adjunction", index) == ["(S (A) (A) (B (X)))"]


@pytest.mark.parametrize(("name", "loops"), [("kay-cycle", True), ("kay-blocking", False)])
def test_the_blocking_rule_removes_the_loop(name, loops):
    notes = kayparse.load(name).rewrite("A D E").notes
    assert any("after-a" in str(note) for note in notes) == loops
