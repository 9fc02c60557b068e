import math
from itertools import islice

import pytest

import kayparse
from kayparse import Limits

SMALL = Limits(work=150_000)
KUNO = "A.1 D.2 = 1 B(2)\nB.1 E.2 = D(1) 2\n"


def trees(result):
    return sorted(map(str, result.trees()))


def strings(family, most=None):
    return [" ".join(map(str, string)) for string in islice(family.strings(), most)]


def test_a_context_sensitive_cycle_is_cut_with_a_note_that_names_its_rules():
    result = kayparse.loads(KUNO).parse("A D E")
    assert result.status == "no-parse"
    assert [note for note in result.notes if "cycle" in note and ":1, <rules>:2" in note]


@pytest.mark.parametrize("rules", [KUNO, "A.1 D.2 = A(1) B(2)\nB.1 E.2 = D(1) E(2)\n"])
def test_a_cycle_goes_round_once_and_soon_stops(rules):
    family = kayparse.loads(rules).rewrite("A D E")
    assert family.status == "ok"
    assert 4 <= family.count <= 6
    assert any("(D (B (D)))" in string for string in strings(family))


def test_a_loop_of_one_symbol_rules_is_cut_at_its_first_return():
    grammar = kayparse.loads("A.1 = B(1)\nB.1 = A(1)\nA.1 = S(1)\nB.1 = S(1)")
    assert trees(grammar.parse("x/A|B", goal="S")) == [
        "(S (A (B x)))",
        "(S (A x))",
        "(S (B (A x)))",
        "(S (B x))",
    ]


def test_a_one_symbol_loop_through_a_nested_template_is_cut_at_its_first_return():
    result = kayparse.loads("there: A.1 = B(X(1))\nback: B.1 = A(1 Y)").parse("A")
    assert trees(result) == ["(A)", "(B (X (A)))"]
    assert "there (<rules>:1), back (<rules>:2)" in result.notes[0]


def test_a_loop_that_cannot_repeat_is_not_cut():
    result = kayparse.loads("NP(S).1 = NP(1)\nS.1 = NP(1)").parse("S", goal="NP")
    assert (trees(result), result.notes) == (["(NP (NP (S)))", "(NP (S))"], [])


def test_a_symbol_that_grows_as_it_moves_along_a_copy_is_no_cycle():
    grammar = kayparse.loads("1/0, L.1 *A.1 END = 1\n1/1/1, L.1 A.2 = 2 L(1)")
    family = grammar.rewrite("L A A A A A A END")
    assert (family.count, family.notes) == (8, [])


def test_without_cutting_a_cycle_meets_the_growth_limit():
    result = kayparse.loads("A.1 = A(1)").parse("A", cut_cycles=False, limits=Limits(growth=7))
    assert (result.status, result.count) == ("incomplete", 8)


def test_an_infinite_family_that_the_chart_holds_is_listed_shortest_first():
    grammar = kayparse.loads("A.1 B.2 = 1 2 1\nA.1 B.1 A.1 = S(1)")
    result = grammar.parse("A B")
    assert (result.status, trees(result)) == ("ok", ["(S (A) (B) (A))"])
    family = kayparse.loads("A.1 B.2 = 1 2 1").rewrite("A B")
    assert (family.status, family.count) == ("ok", math.inf)
    assert strings(family, 3) == ["(A) (B)", "(A) (B) (A)", "(A) (B) (A) (A)"]


@pytest.mark.parametrize(
    ("runaway", "limit"),
    [
        ("A.1 = 1 1", "limit"),
        ("*A.1 = 1 1", "work limit"),
        ("A.1 = 1 1\nA.1 A.1 = A(1)", "work limit"),
        ("A.1 = A(1 1 1) C", "tree size limit"),
        ("A.1 B.2 = A(1) 2 C", "growth limit"),
        ("ANY.1 = 1 X(1)\nANY.1 = Y(1) 1\nANY.1 ANY.2 = 2 1", "work limit"),
    ],
)
def test_a_runaway_is_named_and_costs_the_sentence_no_analysis(runaway, limit):
    grammar = kayparse.loads(f"{runaway}\nB.1 D.2 = P(1) 2\nA.1 P.1 D.1 = S(1)")
    result = grammar.parse("A B D", goal="S", limits=SMALL)
    assert result.status == "incomplete"
    assert "(S (A) (P (B)) (D))" in map(str, result.trees())
    assert [note for note in result.notes if limit in note and "<rules>:1" in note]


def test_a_repeated_element_on_an_endless_family_meets_the_growth_limit():
    result = kayparse.loads("A.1 B.2 = 1 2 1\nA.1 B.1 *A.1 = S(1)").parse("A B", goal="S")
    assert result.status == "incomplete"
    assert "(S (A) (B) (A) (A))" in map(str, result.trees())


def test_when_the_work_runs_out_the_strings_found_are_kept():
    family = kayparse.loads("A.1 A.1 = A(1)").rewrite("A " * 60, limits=Limits(work=20_000))
    assert family.status == "incomplete"
    assert family.count > 1
    assert len(strings(family, 2)) == 2


def test_growth_that_its_own_right_side_blocks_is_never_begun():
    family = kayparse.loads("A = X Y\nX Y\nX = X X").rewrite("A")
    assert (family.status, strings(family)) == ("ok", ["(A)"])


def test_a_slow_label_pattern_costs_only_its_sentence():
    grammar = kayparse.loads("/(a|aa)+/.1 = S(1)")
    slow = grammar.parse("x/" + "a" * 80 + "b")
    assert slow.status == "error"
    assert "<rules>:1" in slow.notes[0]
    assert grammar.parse("x/aaa", goal="S").count == 1


@pytest.mark.parametrize(
    ("rules", "sentence"),
    [
        ("NP.1 VP.1 = S(1)\nS(NP.1 VP.2) = NP(1) 2", "NP VP"),
        ("A.1 = B((1))\nB.1 = A(1)", "x/A"),
        ("A.1 = B(1)\nB.1 = A((1))", "x/A"),
    ],
)
def test_a_loop_that_unwraps_is_cut(rules, sentence):
    family = kayparse.loads(rules).rewrite(sentence)
    assert family.status == "ok"
    assert 3 <= family.count <= 8
    assert "cycle was cut, through <rules>:1, <rules>:2" in family.notes[0]


def test_growth_that_ends_by_itself_meets_no_limit():
    grammar = kayparse.loads("D A = A A D\nD E = E\n*A.1 E.1 = S(1)")
    result = grammar.parse("D " * 7 + "A E", goal="S")
    assert (result.status, [len(tree.children) for tree in result.trees()]) == ("ok", [129])


@pytest.mark.parametrize(
    ("rules", "sentence", "count"),
    [
        ("A.1 A.2 = A(1) 2", "A " * 12, 3**11),
        ("A.1 A.2 = 1 A(2)", "A " * 12, 3**11),
        ("*$ANY.2 A.1 = 2 A(1)", "B " * 12 + "A", 3),
        ("A.1 *$ANY.2 B.3 = A(X(1)) 2 3", "A" + " B" * 12, 3),
    ],
)
def test_a_wider_context_does_not_let_a_tree_go_round_again(rules, sentence, count):
    family = kayparse.loads(rules).rewrite(sentence)
    assert (family.status, family.count) == ("ok", count)
    assert "cycle was cut" in family.notes[-1]


def test_strings_are_kept_even_where_one_step_of_a_rule_is_too_much():
    family = kayparse.loads("ANY.1 ANY.2 = 2 1").rewrite("A B C D E F G H I J K L", limits=SMALL)
    assert family.status == "incomplete"
    assert 1 < family.count <= len(set(strings(family, 100_000)))


@pytest.mark.parametrize("oracle", [True, False])
def test_a_parse_keeps_the_chart_that_reached_the_end_with_or_without_the_oracle(oracle):
    grammar = kayparse.loads("ANY.1 ANY.2 = 2 1\nA.1 *ANY.1 L.1 = S(1)")
    result = grammar.parse("A B C D E F G H I J K L", oracle=oracle, limits=SMALL)
    assert result.status == "incomplete"
    assert "(S (A) (B) (C) (D) (E) (F) (G) (H) (I) (J) (K) (L))" in trees(result)
