from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kayparse

# The words are taken from the grammar, so that a new one is tested too.
NAMED = kayparse.load("service")._book.memory.named


def words(part_of_speech, superset=None):
    return [
        name
        for name, attributes in NAMED.items()
        if attributes.get("PS") == (part_of_speech,)
        and "AUX" not in attributes
        and (superset is None or attributes["SUP"] == (superset,))
    ]


KINDS_OF_NOUN_PHRASE = [("DEF", "SING"), ("DEF", "PLUR"), ("INDEF", "SING"), ("PLUR",)]


def on(indicators):
    return dict.fromkeys(indicators, True)


@st.composite
def noun_phrases(draw):
    record = {"SUP": draw(st.sampled_from(words("NOUN")))}
    for attribute in draw(st.sets(st.sampled_from(["SIZE", "AGE", "COLOR"])).map(sorted)):
        record[attribute] = draw(st.sampled_from(words("ADJ", attribute)))
    return {**record, **on(draw(st.sampled_from(KINDS_OF_NOUN_PHRASE)))}


@st.composite
def sentences(draw):
    verb = draw(st.sampled_from(words("VERB")))
    record = {"SUP": verb, draw(st.sampled_from(["PRES", "PAST"])): True}
    record |= on(draw(st.sets(st.sampled_from(["PROG", "PERF"]))))
    if "TRANS" in NAMED[verb]:
        record["GOAL"] = draw(noun_phrases())
        if draw(st.booleans()):
            record["PASSIVE"] = True
    if "PASSIVE" not in record or draw(st.booleans()):
        record["AGENT"] = draw(noun_phrases())
    return record


def round_trip(service, records, record, goal=None):
    generated = service.encode(record, goal)
    assert (generated.status, generated.notes) == ("ok", [])
    assert records(service, generated.text, goal) == [record], generated.text


@settings(max_examples=100)
@given(sentences())
def test_decoding_what_was_encoded_gives_the_record_back(service, records, record):
    round_trip(service, records, record)


def test_every_form_of_a_sentence(service, records):
    aspects = [(), ("PROG",), ("PERF",), ("PERF", "PROG")]
    for tense, aspect, kind in product(["PRES", "PAST"], aspects, KINDS_OF_NOUN_PHRASE):
        man, truck = {"SUP": "MAN", **on(kind)}, {"SUP": "TRUCK", **on(kind)}
        bare = {"SUP": "SERVIC", "GOAL": truck, **on([tense, *aspect])}
        for voice in {"AGENT": man}, {"PASSIVE": True}, {"AGENT": man, "PASSIVE": True}:
            round_trip(service, records, bare | voice)


def test_every_form_of_every_word(service, records):
    forms = [
        ("PRES", "P3", "SING"),
        ("PRES", "P3", "PLUR"),
        ("PRESPART",),
        ("PAST",),
        ("PASTPART",),
    ]
    for verb, form in product(words("VERB"), forms):
        record = {"SUP": verb, **on(form)}
        assert record in records(service, service.encode(record, "VERB").text, "VERB")
    for noun, kind in product(words("NOUN"), KINDS_OF_NOUN_PHRASE):
        round_trip(service, records, {"SUP": noun, **on(kind)}, "NOUNPH")


@pytest.mark.parametrize(
    "record",
    [
        {},
        {"SUP": "SERVIC", "PRES": True},
        {"SUP": "SLEEP", "AGENT": {"SUP": "MAN", "PLUR": True}},
        {"SUP": "SLEEP", "PRES": True, "PAST": True, "AGENT": {"SUP": "MAN", "PLUR": True}},
        {"SUP": "SLEEP", "PRES": True, "AGENT": {"SUP": "MAN", "SING": True}},
        {"SUP": "SLEEP", "PRES": True, "AGENT": {"SUP": "UNICORN", "PLUR": True}},
    ],
)
def test_a_record_with_no_sentence_is_refused(service, record):
    generated = service.encode(record)
    assert (generated.status, generated.text) == ("no-parse", None)
    assert "refuses" in generated.notes[0]
