"""Every rule and record in Heidorn's "Augmented phrase structure grammars" (1975)."""

import pytest

from kayparse.render.records import boxes
from kayparse.render.text import Screen

# Laid out as they are printed, with the marks that the scan has lost put back.
PRINTED = """
SERVIC ('ACTIVITY',E,ES,ING,ED,
TRANS,PS='VERB',XYZ=3)

VERBSTEM(ING*) I N G -->
VERB(SUP(VERBSTEM),PRESPART)

VERB --> VERBPH(¢VERB)

VERB('BE') VERBPH(PRESPART) -->
VERBPH(PROG,FORM=FORM(VERB))

NOUNPH VERBPH(NUMB.EQ.NUMB(NOUNPH),¬SUBJECT)
--> VERBPH(SUBJECT=NOUNPH,-NUMB,-PERS)

./VERBPH(SUBJECT,OBJECT|¬TRANS*|PASSIVE).
--> SENT (¢VERBPH)

SENT($'ACTION',¬PASSIVE,SUBJECT) -->
SENT(AGENT=SUBJECT,GOAL=OBJECT,

-SUBJECT,-OBJECT)

VERBPH(PROG) -->
VERB('BE',FORM=FORM(VERBPH))
VERBPH(-PROG,-FORM,PRESPART)
"""

# What the paper only describes.
SUPPLIED = """
ACTIVITY ('ACTION')
SLEEP ('STATE', ING, PS='VERB')
SPLIT ('ACTION', PS='VERB')
A R E --> VERB('BE',PRES,P3,PLUR)
I S --> VERB('BE',PRES,P3,SING)
"the big men" --> NOUNPH('MAN',SIZE='BIG',DEF,PLUR)
"a truck" --> NOUNPH('TRUCK',INDEF,SING)
"is serviced" --> VERBPH('SERVIC',PRES,P3,SING,PASSIVE)
VERBPH(SUBJECT,¬OBJECT) NOUNPH --> VERBPH(OBJECT=NOUNPH)
%encoding
VERB('BE',PRES,PLUR) --> A R E
VERBPH --> VERB(¢VERBPH)
VERB(PRESPART) --> VERBSTEM(SUP(VERB)) I N G
"""
PAPER = PRINTED + SUPPLIED
SENTENCE = "The big men are servicing a truck."


def on(*indicators):
    return dict.fromkeys(indicators, True)


MEN = {"SUP": "MAN", "SIZE": "BIG", **on("DEF", "PLUR")}
TRUCK = {"SUP": "TRUCK", **on("INDEF", "SING")}
ARE_SERVICING = {"SUP": "SERVIC", **on("PRES", "P3", "PLUR", "PROG")}
CASES = {"SUP": "SERVIC", "AGENT": MEN, "GOAL": TRUCK, **on("PRES", "PROG")}
SURFACE = {"SUP": "SERVIC", "SUBJECT": MEN, "OBJECT": TRUCK, **on("PRES", "PROG")}


@pytest.fixture(scope="module")
def paper(apsg):
    return apsg(PAPER)


def test_it_loads_without_a_warning(paper):
    assert paper.warnings == ()


def test_the_named_record_is_drawn_as_in_the_paper(records):
    rules = PRINTED.split("\n\n")[0] + "\nVERBSTEM --> ENTRY(%SUP(VERBSTEM), NAME*(VERBSTEM))"
    (record,) = records(rules, "servic", "ENTRY")
    assert boxes(record, Screen()) == [
        "┌───────────────────┐",
        '│ NAME  "SERVIC"    │',
        "│ SUP   'ACTIVITY'  │",
        "│ PS    'VERB'      │",
        "│ XYZ   3           │",
        "├───────────────────┤",
        "│ E,ES,ING,ED,TRANS │",
        "└───────────────────┘",
    ]


@pytest.mark.parametrize(
    ("text", "goal", "record"),
    [
        ("servic", "VERBSTEM", {"SUP": "SERVIC"}),
        ("servicing", "VERB", {"SUP": "SERVIC", "PRESPART": True}),
        ("servicing", "VERBPH", {"SUP": "SERVIC", "PRESPART": True}),
        ("are", "VERB", {"SUP": "BE", **on("PRES", "P3", "PLUR")}),
        ("are servicing", "VERBPH", ARE_SERVICING),
        (
            "the big men are servicing",
            "VERBPH",
            {"SUP": "SERVIC", "SUBJECT": MEN, **on("PRES", "PROG")},
        ),
    ],
)
def test_each_segment_record(paper, records, text, goal, record):
    assert records(paper, text, goal) == [record]


def test_the_last_rule_gives_the_cases_and_destroys_nothing(paper, records):
    assert records(paper, SENTENCE, "SENT") == [CASES, SURFACE]
    assert records(paper, ". " + SENTENCE, "SENT") == [CASES, SURFACE]


@pytest.mark.parametrize(
    ("text", "goal"),
    [
        ("spliting", "VERB"),  # its named record has no ING
        ("the big men is servicing", "VERBPH"),
        ("the big men the big men are servicing", "VERBPH"),
        ("the big men are servicing.", "SENT"),  # transitive, with no object
        ("are servicing.", "SENT"),
        ("the big men are servicing a truck", "SENT"),
    ],
)
def test_what_the_conditions_refuse(paper, records, text, goal):
    assert records(paper, text, goal) == []


@pytest.mark.parametrize("text", ["the big men are sleeping.", "a truck is serviced."])
def test_no_object_is_needed_and_no_cases_are_given(paper, records, text):
    (record,) = records(paper, text, "SENT")
    assert "SUBJECT" in record and "AGENT" not in record


def test_a_sentence_stands_between_two_periods(records):
    rules = PAPER + "%decoding\nSENT(AGENT) SENT(AGENT) --> TWO\nNOUNPH SENT(AGENT) --> ODD"
    assert records(rules, f"{SENTENCE} {SENTENCE}", "TWO") == [{}]
    assert records(rules, f"a truck {SENTENCE}", "ODD") == []


def test_a_nested_target(records):
    rules = PAPER.replace("-OBJECT)", "-OBJECT,ABC(AGENT)=XYZ(SUP)+1)")
    assert records(rules, SENTENCE, "SENT") == [{**CASES, "AGENT": {**MEN, "ABC": 4}}, SURFACE]


@pytest.mark.parametrize(
    ("short", "other"),
    [
        ("VERB('BE') VERBPH", "VERB(SUP.EQ.'BE') VERBPH"),
        ("VERBPH(PRESPART)", "VERBPH(PRESPART.NE.0)"),
        ("¬SUBJECT", "SUBJECT.EQ.0"),
        ("ING*", "ING(SUP)"),
        ("ING*", "ING(SUP).NE.0"),
        ("(SUP(VERBSTEM)", "(SUP=SUP(VERBSTEM)"),
        (",PRESPART)", ",PRESPART=1)"),
        ("-SUBJECT", "SUBJECT=0"),
        # Plain spellings, and those of the scan.
        ("¬", "~"),
        ("¬", "!"),
        ("¬", "-"),
        ("¬", "-~"),
        ("¢", "%"),
        ("¢", "~"),
        ("-->", "->"),
        ("-->", "→"),
        (".EQ.", "=="),
        (".EQ.", " .eq. "),
        ("FORM=", "FORM:"),
        ("'BE'", "‘BE’"),
        ("./VERBPH(", ". / VERBPH ("),
        ("I N G", "i n g"),
        ("I N G", '+"ing"'),
    ],
)
def test_other_spellings_mean_the_same(records, short, other):
    assert short in PRINTED
    found = records(PRINTED.replace(short, other) + SUPPLIED, SENTENCE, "SENT")
    assert found == [CASES, SURFACE]


def test_the_encoding(paper):
    assert paper.encode(ARE_SERVICING, "VERBPH")[:3] == ("ok", "are servicing", [])


def test_the_pairs_that_the_encoding_rule_stacks(apsg):
    shown = """
%encoding
VERB('BE',PRES,P3,PLUR,~PROG) --> "first"
VERBPH('SERVIC',FORM.EQ.PRESPART,~PROG) --> "second"
"""
    assert apsg(PRINTED + shown).encode(ARE_SERVICING).text == "first second"


def test_the_misprint_in_the_encoding_rule_gets_a_warning(apsg):
    (warning,) = apsg(PAPER.replace("VERBPH(-PROG", "VERB(-PROG")).warnings
    assert warning.message == "the new VERB starts empty, so it has no `PROG`"


def test_the_bundled_grammar_gives_the_records_of_the_paper(service, records):
    assert records(service, SENTENCE) == [CASES]
    passive = "A truck is being serviced by the big men."
    assert records(service, passive) == [{**CASES, "PASSIVE": True}]
    assert records(service, "are servicing", "VERBPH") == [ARE_SERVICING]
    assert service.encode(CASES).text == SENTENCE
    assert service.encode({**CASES, "PASSIVE": True}).text == passive
