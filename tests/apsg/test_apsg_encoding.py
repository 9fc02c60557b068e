import json
from pathlib import Path

import pytest

from kayparse import Limits
from kayparse.render.records import boxes
from kayparse.render.text import Screen

MEN = '{"SUP": "SLEEP", "PAST": true, "AGENT": {"SUP": "MAN", "PLUR": true}}'


@pytest.mark.parametrize(
    ("right", "text"),
    [
        ("STEM(%TOP) S", "dogs"),
        ("STEM('London') THEN STEM(%TOP)+STEM('HOUSE')", "London then doghouse"),
        ('"I" NOTHING "go" NOTHING+"ne"', "I go ne"),
        ('NOTHING "a" , "b" "(" "c" ")" _ ; "d" "\'s"', "a, b (c) ; d's"),
        ('"one" . "two" ?', "One. Two?"),
    ],
)
def test_what_is_put_out(apsg, right, text):
    grammar = apsg(f"%encoding\nTOP --> {right}\nNOTHING --> NULL")
    assert grammar.encode({"SUP": "DOG"})[:3] == ("ok", text, [])


def test_the_first_rule_that_applies_is_used(apsg):
    grammar = apsg('%encoding\nLIST(N>1) --> "x" LIST(N=N-1)\nLIST(N) --> "y"\nLIST(N) --> "z"')
    assert grammar.encode({"N": 3}).text == "x x y"
    assert grammar.encode({})[:3] == ("ok", "list", ["no encoding rule applies to LIST()"])


@pytest.mark.parametrize(
    ("rules", "note"),
    [
        (
            'AA --> "a" BB\nBB --> AA',
            "would never end: AA() leads back to itself, through <rules>:2, <rules>:3",
        ),
        ('AA --> "a" AA(N=N+1)', "the work limit of 20,000 was reached, fed by <rules>:2"),
        ("AA --> AA(N=N*2+1)", "on a number was reached"),
        ("AA --> AA(P=AA, Q=AA)", "attributes in a record was reached"),
    ],
)
def test_endless_expansion_is_stopped(apsg, rules, note):
    generated = apsg("%encoding\n" + rules).encode({}, limits=Limits(work=20_000))
    assert (generated.status, generated.text) == ("incomplete", None)
    assert note in generated.notes[0]


def test_a_segment_may_recur_beside_itself(apsg):
    assert apsg('%encoding\nAA --> BB BB\nBB --> "b"').encode({}).text == "b b"


def test_encode_reads_what_parse_prints(run):
    sentences = "The big men are servicing a truck.\nMen sleeps.\nAn old bus had been washed.\n"
    parsed = run("parse", "service", "--format", "json", stdin=sentences)
    assert run("encode", "service", stdin=parsed.out) == (
        1,
        "The big men are servicing a truck.\nAn old bus had been washed.\n",
        "<stdin>:2: note: there is no analysis to encode\n",
    )


def test_an_analysis_brings_its_own_type(run):
    parsed = run("parse", "service", "--goal", "NOUNPH", "--format", "json", "-s", "An old man")
    analysis = json.dumps(json.loads(parsed.out)["analyses"][0])
    assert run("encode", "service", stdin=parsed.out + analysis).out == "an old man\n" * 2
    assert run("encode", "service", "--goal", "NOUN", "-r", analysis).out == "man\n"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('{"SUP": }', "in.jsonl:2:9: error: this is not JSON: expecting value"),
        ("[1]", "holds no JSON object"),
        ("[" * 5000, "this is not JSON"),
        ('{"N": NaN}', "`N` must be a number"),
        ('{"N": ' + "9" * 5000 + "}", "`N` must be a number"),
        ('{"N": [1]}', "`N` must be a record, a name"),
        ('{"NUMB": "PAST"}', "takes a list from SING, PLUR"),
        ('{"status": "ok", "analyses": [{"tree": ["S"]}]}', "has no record"),
        ('{"record": 3}', "a record is a JSON object"),
    ],
    ids=lambda text: text[:20],
)
def test_a_bad_line_costs_no_other_its_result(run, line, message):
    Path("in.jsonl").write_text(f"{MEN}\n{line}\n\n{MEN}")
    done = run("encode", "service", "in.jsonl")
    assert (done.code, done.out) == (2, "Men slept.\n" * 2)
    assert done.err.startswith("in.jsonl:2:") and message in done.err


def test_a_missing_file_and_an_unknown_attribute(run):
    done = run("encode", "service", "nowhere", "-r", MEN.replace("{", '{"PORG": true, ', 1))
    assert (done.code, done.out) == (2, "Men slept.\n")
    assert "nowhere: no such file" in done.err and "mentions the attribute `PORG`" in done.err


def test_a_grammar_that_cannot_encode(run):
    Path("half.apsg").write_text('"a" --> AA')
    assert "has no encoding rules" in run("encode", "half.apsg", "-r", "{}").err
    assert run("encode", "time-flies", "-r", "{}").code == 2


def test_every_kind_of_value_survives_json(run):
    Path("all.apsg").write_text("""
"a" --> AA(T="<\\"é>", R='é', N=0-2.5, G=NUMB(X), PLUR, B=NUMB, E(I)=1, -E(I))
%encoding
AA(T.EQ."<\\"é>", R.EQ.'é', N.EQ.-2.5, B.EQ.NUMB, I) --> "same"
""")
    parsed = run("parse", "all.apsg", "-s", "a", "--format", "json")
    assert run("encode", "all.apsg", stdin=parsed.out)[:2] == (0, "same\n")


def test_a_deep_record_is_printed_and_read_back(run):
    Path("deep.apsg").write_text("""
%goal TOP
./A --> LIST
LIST A --> LIST(REST=LIST)
LIST . --> TOP(%LIST)
%encoding
TOP(REST) --> A TOP(%REST)
TOP --> A .
""")
    sentence = "A" + "a" * 2999 + "."
    parsed = run("parse", "deep.apsg", "-s", sentence, "--format", "json")
    assert run("encode", "deep.apsg", stdin=parsed.out) == (0, sentence + "\n", "")


def test_boxes_fit_the_screen_however_deep_the_record():
    record = {"LAST": True}
    for _ in range(3000):
        record = {"REST": record}
    lines = boxes(record, Screen(width=50))
    assert max(map(len, lines)) <= 50
    assert sum("REST" in line for line in lines) == 3000 and "[1]" in lines


def test_boxes_keep_text_as_text():
    record = {"名": "猫", "T": {"$text": "\x1b[2J"}, "ON": True}
    assert boxes(record, Screen())[1:3] == ["│ 名  '猫'      │", '│ T   "\\x1b[2J" │']
    assert all(line.isascii() for line in boxes(record, Screen(encoding="ascii")))


def test_the_tree_format_shows_the_record(run):
    assert (
        "│ SUP    'SLEEP' " in run("parse", "service", "-s", "Men slept.", "--format", "tree").out
    )
