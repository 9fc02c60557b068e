"""What is said of a sentence, a record or a rule that goes wrong, and that it is its own."""

from concurrent.futures import ThreadPoolExecutor

import pytest

MAN = {"SUP": "MAN", "DEF": True, "SING": True}


@pytest.mark.parametrize(
    ("sentence", "condition"),
    [
        ("The men is servicing a truck.", "NUMB.EQ.NUMB(NOUNPH)|~NUMB"),
        ("A men sleep.", "SING"),
        ("The man is slept.", "TRANS*"),  # and not PASTPART, which the other "slept" fails
        ("The big big men sleep.", "~SIZE"),  # and not $'COLOR', of the rule above
    ],
)
def test_the_condition_that_failed_is_named(sentence, condition, service):
    (note,) = service.parse(sentence).notes
    assert note.endswith(f"which fails `{condition}`")


def test_a_refusal_is_not_blamed_if_another_rule_took_the_match(apsg):
    rules = '%goal TOP\n"a" --> WORD\nWORD(BIG) --> TOP\nWORD(~BIG) --> TOP\n'
    assert apsg(rules).parse("a a").notes == []


def test_an_ending_is_no_advice_for_a_word(service):
    assert service.parse("vicing").notes == ["the rules and named records cannot spell `vicing`"]


def test_sentences_do_not_mix_when_interleaved_or_in_threads(service):
    sentences = ["Men sleep", "A men sleep.", "Men fixcars.", "The boy goes.", "Buses waited."] * 3

    def read(result):
        return list(map(str, result.trees())), result.notes

    expected = [read(service.parse(sentence)) for sentence in sentences]
    assert all(any(each) for each in expected)
    results = list(map(service.parse, sentences))
    assert [read(result) for result in reversed(results)] == expected[::-1]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(read, list(pool.map(service.parse, sentences)))) == expected


def test_a_rule_that_could_go_either_way_is_warned_of(apsg):
    rules = 'VERBPH(PROG) --> "is" VERB\nVERBPH --> VERB\n'
    (warning,) = apsg(rules).warnings
    assert (warning.place.line, "taken to decode" in warning.message) == (2, True)
    assert not apsg("%encoding\n" + rules).warnings


def test_a_name_in_capitals_may_have_a_sharp_s(apsg):
    assert apsg("%encoding\nWORD --> NOUN('STRAßE')").encode({}).text == "straße"


@pytest.mark.parametrize(
    "change",
    [{"SUP": "ACTIVITY"}, {"AGENT": {**MAN, "SUP": "PERSON"}}, {"AGENT": {**MAN, "SIZE": "RED"}}],
)
def test_service_writes_nothing_that_it_would_not_read_back(change, service):
    record = {"SUP": "SLEEP", "PAST": True, "AGENT": MAN}
    assert service.encode(record).text == "The man slept."
    assert service.encode({**record, **change}).status == "no-parse"
