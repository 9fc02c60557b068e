"""Each bundled rule set has a suite that passes, and does to its corpus what its comments say."""

from pathlib import Path

import pytest

import kayparse
from kayparse.cli.group import run_command_line
from kayparse.notation.bundled import bundled_names, locate
from kayparse.sentences import read_file
from kayparse.workbench.suites.grammars import rules_path
from kayparse.workbench.suites.reading import find_suites, read_suite

CORPORA = Path(__file__).resolve().parent.parent / "corpora"


def strings(name, index):
    sentence = list(read_file(str(CORPORA / f"{name}.txt")))[index]
    return {
        " ".join(map(str, string)) for string in kayparse.load(name).rewrite(sentence).strings()
    }


@pytest.mark.parametrize("name", bundled_names())
def test_a_bundled_rule_set_has_a_suite_of_its_own(name):
    suite = read_suite(str(CORPORA / f"{name}.suite"))
    assert rules_path(suite) == locate(name)


@pytest.mark.parametrize("path", find_suites(str(CORPORA)), ids=lambda path: Path(path).name)
def test_a_suite_passes_with_no_warning(path, capsys):
    code = run_command_line(["test", path])
    out, err = capsys.readouterr()
    assert (code, err) == (0, ""), out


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


@pytest.mark.parametrize(("name", "loops"), [("kay-cycle", True), ("kay-blocking", False)])
def test_the_blocking_rule_removes_the_loop(name, loops):
    notes = kayparse.load(name).rewrite("A D E").notes
    assert any("after-a" in str(note) for note in notes) == loops
