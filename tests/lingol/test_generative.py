import sys
import threading

import pytest
from lingol_support import grammar_with, texts

import kayparse
from kayparse.lingol import VETO, generative

TWINS = """
%goal S
%word the DET
%word no: no DET
%word not: not NOT
%word such ADJ
%word mother|twins|time N
%word has|have V
%word does DO
%word of P
%word who WHO
%word "to relax" PURPOSE
%word "." STOP
$DET.1 $ADJ.1 N.1 $PP|RELATIVE|PURPOSE.1 = NP(1)
P.1 NP.1 = PP(1)
$DO.1 $NOT.1 V.1 NP.1 = VP(1)
clause: WHO.1 VP.1 = RELATIVE(1)
clause: NP.1 VP.1 STOP = S(1)
"""
CHAIN = "%goal L\nlonger: L.1 A.1 = L(1)\nA.1 = L(1)"


@pytest.mark.parametrize(
    ("sentence", "meaning"),
    [
        ("No mother of such twins has time to relax.", "NOT[mother of such twins has time]"),
        (
            "The mother of no such twins has time to relax.",
            "NOT[the mother of such twins has time]",
        ),
        (
            "The mother of such twins does not have time to relax.",
            "NOT[the mother of such twins have time]",
        ),
        (
            "The mother of such twins has no time to relax.",
            "NOT[the mother of such twins has time]",
        ),
        (
            "The mother who has no twins has time to relax.",
            "[the mother NOT[who has twins] has time]",
        ),
    ],
)
def test_the_scope_of_negation(sentence, meaning):
    @generative
    def clause(node, subject, predicate):
        node.let(negated=False)
        words = f"{subject()} {predicate()}"
        return f"{'NOT' * node.vars.negated}[{words}]"

    @generative("no", "not")
    def negation(node):
        node.vars.negated = True

    silent = generative("DO", "PURPOSE")(lambda node: None)
    assert texts(grammar_with(TWINS, clause, negation, silent), sentence) == [meaning]


def test_a_function_runs_first_and_its_children_when_it_likes():
    order = []

    @generative
    def top(node, a, b, c):
        order.append("top")
        return [c(), a(), a()]

    leaf = generative("A")(lambda node: order.append(node.text) or node.text)
    made = grammar_with("top: *A.1 = S(1)", top, leaf).translate("x/A y/A z/A")
    assert (made.text, made.value, order) == ("z x x", ["z", "x", "x"], ["top", "z", "x", "x"])


def test_variables_go_down_up_and_sideways_within_their_subtree():
    @generative
    def top(node, first, second):
        node.let(n=1)
        return [first(), second(), second(n=10), first(), node.vars.n]

    @generative("A")
    def count(node):
        node.vars.n += 1
        return node.vars.n

    grammar = grammar_with("top: X.1 X.1 = S(1)\nA.1 = X(1)", top, count)
    assert grammar.translate("A A").text == "2 3 11 4 4"
    assert "declares the variable n" in grammar.translate("A", "X").notes[0]


def test_a_program_that_is_passed_up_keeps_its_own_scope():
    top = generative("S")(lambda node, a: (node.let(x="outer"), a(x="inner")())[1])
    leaf = generative("A")(lambda node: lambda: node.vars.x)
    assert grammar_with("A.1 = S(1)", top, leaf).translate("A", "S").text == "inner"


def test_a_function_may_yield_its_words():
    @generative("S")
    def top(node, a):
        yield "("
        yield a()
        yield from [")", None, 2, "."]

    assert grammar_with("A.1 = S(1)", top).translate("x/A", "S").text == "(x) 2."


def named(*names):
    return [
        generative(name)(lambda node, *parts, name=name: f"{name}<{' '.join(p() for p in parts)}>")
        for name in names
    ]


@pytest.mark.parametrize(
    ("rules", "sentence", "text"),
    [
        ("p: A.1 = X(1)\nX.1 B.2 = 2 1 1\nq: B.1 *X.1 = S(1)", "a/A b/B", "q<b p<a> p<a>>"),
        ("p: A.1 B.2 = S(Y(2) Z 1)", "a/A b/B", "p<Y<b>  a>"),
        ("p: A.1 = X(1)\nX.1 = Y(1)\nq: Y.1 B = S((1))", "a/A b/B", "q<p<a>>"),
        ("p: A.1 = X(1)\nX.1 B.1 = W(1)\nq: W((X.1 ANY)) = S(1)", "a/A b/B", "q<p<a>>"),
        ("p: A.1 B.2 = 2 X(1) Y(1)\nq: B.1 X.1 Y.1 = S(1)", "a/A b/B", "q<b p<a> Y<a>>"),
        ('p: *$ANY.1 B.2 *$ANY.3 C = S(1 B(2 "w") 3)', "a/A b/B d/A c/C", "p<a b w d>"),
        ("p: A.1 = S(1)\nq: A.1 = S(1) [1]", "a/A", "q<a>"),
        # Equal trees that different rules made keep their own functions as they move.
        ("p: L A.1 = X(1)\nq: A.1 R = X(1)\nX.1 X.2 = S(2 1)", "L a/A a/A R", "q<a> p<a>"),
    ],
)
def test_each_node_knows_the_rule_that_made_it(rules, sentence, text):
    grammar = grammar_with(rules, *named("p", "q", "Y"))
    assert grammar.translate(sentence, "S").text == text


def test_an_empty_symbol_is_a_node():
    width = generative("X")(lambda node, *parts: len(parts))
    assert texts(grammar_with("S -> X 'b' X\nX -> 'a' |", width), "a b") == ["1 b 0"]


def test_a_veto_passes_to_the_next_analysis():
    picky = generative("A")(lambda node: VETO)
    grammar = grammar_with("%goal S\nA.1 = S(1) [1]\nB.1 = S(1)", picky)
    assert [str(each.analysis.tree) for each in grammar.translations("w/A|B")] == ["(S (B w))"]
    made = grammar.translate("w/A")
    assert (made.status, made.text) == ("no-parse", None)
    assert made.notes == ["every analysis was vetoed, by the functions for A"]


def test_endless_vetoes_meet_the_limit():
    grammar = grammar_with("S.1 S.1 = S(1)\nA.1 = S(1)", generative("S")(lambda *_: VETO))
    made = grammar.translate("A " * 20, "S", limits=kayparse.Limits(work=200_000))
    assert made.status == "incomplete"


def test_an_exception_names_the_innermost_rule_and_may_be_caught():
    @generative
    def inner(node, a):
        return {"x": "fine"}[a()]

    @generative
    def careful(node, x):
        try:
            return x()
        except KeyError:
            return "caught"

    grammar = grammar_with("inner: A.1 = X(1)\nX.1 = S(1)\ncareful: X.1 = T(1)", inner, careful)
    made = grammar.translate("y/A", "S")
    assert (made.status, made.text) == ("error", None)
    place, message = made.notes[0].split(": ", 1)
    assert place == f"{__file__}:{inner.__code__.co_firstlineno + 2}"
    assert message == "the generative function for inner (<rules>:1) failed on 'y/A': KeyError: 'y'"
    assert grammar.translate("x/A", "S").text == "fine"
    assert grammar.translate("y/A", "T").text == "caught"


@pytest.mark.parametrize(
    ("function", "said"),
    [
        (lambda node, a: [a], "call it for its value"),
        (lambda node, a: f"{a}", "call it for its value"),
        (lambda node, a: a.let(x=1), "child(name=value)"),
        (lambda node, a: setattr(node.vars, "x", 1), "declares the variable x"),
        (lambda node: "", "positional argument"),
        (lambda node, a: (loop := [], loop.append(loop))[0], "holds itself"),
    ],
)
def test_slips_are_explained(function, said):
    made = grammar_with("A.1 = S(1)", generative("S")(function)).translate("a/A", "S")
    assert made.status == "error"
    assert said in made.notes[0]


def test_a_tree_three_thousand_deep():
    @generative
    def longer(node, rest, last):
        return [last(), rest(depth=getattr(node.vars, "depth", 0) + 1)]

    leaf = generative("A")(lambda node: 1 / int(node.text) and getattr(node.vars, "depth", 0))
    grammar = grammar_with(CHAIN, longer, leaf)
    before = sys.getrecursionlimit(), threading.active_count()
    assert grammar.translate("1/A " * 3000).text == " ".join(map(str, range(3000)))
    assert "ZeroDivisionError" in grammar.translate("0/A " + "1/A " * 600).notes[0]
    assert (sys.getrecursionlimit(), threading.active_count()) == before


@pytest.mark.parametrize("function", [lambda n, a, b: [a(), a()][0], lambda n, a, b: n()])
def test_evaluation_without_end_meets_the_limit(function):
    grammar = grammar_with(CHAIN, generative("longer")(function))
    made = grammar.translate("A " * 60, limits=kayparse.Limits(work=50_000))
    assert made.status == "incomplete"
    assert "while translating" in made.notes[0]


def test_questions_are_put_only_for_the_best_analysis():
    asking = generative("A", "B")(lambda node: node.ask(f"{node.label}?") or "nobody")
    grammar = grammar_with("%goal S\nA.1 = S(1) [1]\nB.1 = S(1)", asking)
    assert grammar.translate("w/A|B").text == "nobody"
    assert [each.text for each in grammar.translations("w/A|B", ask=str.lower)] == ["a?", "nobody"]


def test_the_trace():
    top = generative("top")(lambda node, a: (node.let(x=1), a())[1])
    leaf = generative("A")(lambda node: setattr(node.vars, "x", 2) or "un")
    lines = []
    grammar_with("top: A.1 = S(1)", top, leaf).translate("one/A", "S", trace=lines.append)
    assert lines == [
        "S: top (<rules>:1)",
        "  let x=1",
        "  A: one",
        "    set x=2",
        "  A = 'un'",
        "S = 'un'",
    ]


@pytest.mark.parametrize("rules", ["A.1 = S(1)", "%word a A"])
def test_there_must_be_something_to_translate_with(rules):
    with pytest.raises(kayparse.KayparseError, match="no generative functions"):
        kayparse.loads(rules).translate("a")


def test_a_critic_and_a_generative_function_may_share_a_name(tmp_path):
    path = tmp_path / "both.py"
    path.write_text(
        "from kayparse.lingol import critic, generative\n"
        "@critic\ndef top(phrase, a): return 2\n"
        "@generative\ndef top(node, a): return 'done'\n"
    )
    made = kayparse.loads("top: A.1 = S(1)", functions=path).translate("A", "S")
    assert (made.text, made.analysis.score) == ("done", 2)
