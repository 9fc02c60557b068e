"""The start and the end of a sentence: is it a statement, a question (Q) or a command (IMP)?"""

from kayparse.marcus import Node, Situation

from .building import (
    attach_verb_group,
    expect_verb,
    open_clause,
    start_noun_phrase,
    understand_subject,
)
from .diagnostics import agrees, forms_after, is_clear_verb
from .packets import after_have, inversion, sentence_end, sentence_start, subject, verb, wh_question


def _open_sentence(s: Situation, forms: str, mood: str = "") -> Node:
    sentence = open_clause(s, forms)
    sentence.add("root")
    if mood:
        s.open(mood)
        s.close()
    return sentence


@sentence_start.module("ng")
@sentence_start.module("adverb")
def statement(s: Situation) -> None:
    _open_sentence(s, "finite")


def _is_verb_with_object(s: Situation) -> bool:
    """Tells "Help him." from "Help came."."""
    if s[0].has("guessed"):  # or any two unknown words would be a command
        return False
    return not s[0].has("undecided") or (s[1].has("ng") and not s[2].has("finite"))


@sentence_start.module("vg base", pretest=_is_verb_with_object, priority=1)
@sentence_start.module("aux base", "ng", "period", priority=3)
def command(s: Situation) -> None:
    _open_sentence(s, "base", "IMP")
    understand_subject(s, "you")


@sentence_start.module("aux finite", "ng", priority=2)
def yes_no_question(s: Situation) -> None:
    _open_sentence(s, "finite", "Q")
    s.deactivate(subject)
    s.activate(inversion)


@inversion.module("aux finite")
def inverted_auxiliary(s: Situation) -> None:
    auxiliary = s.attach(s[0], s[0].label or "AUX")
    s.deactivate(inversion)
    s.activate(sentence_end)
    open_clause(s, forms_after(auxiliary), s.node)["auxiliary"] = auxiliary


# "Have the boys take the exam." and "Have the boys taken the exam?" part at the third group.


@sentence_start.module(
    "have base", "ng", "vg base", pretest=lambda s: not s[2].has("en"), priority=5
)
def have_as_command(s: Situation) -> None:
    command(s)


@sentence_start.module(
    "have base", "ng", "vg en", pretest=lambda s: not s[2].has("base"), priority=5
)
def have_as_question(s: Situation) -> None:
    yes_no_question(s)


@sentence_start.module("have base", "ng", pretest=lambda s: not s[2].has("period"), priority=4)
def have_must_wait(s: Situation) -> None:
    """The verb is out of sight, or is one like "read". Either way a clause follows: build that."""
    s.wait()
    s.deactivate(sentence_start)
    s.activate(after_have)
    open_clause(s, "base en").add("after-have")


@after_have.module("have", "clause-node")
def have_after_all(s: Situation) -> None:
    have, clause = s[0], s[1]
    ends_as_command = s[2].has("stop") and not s[2].has("query")
    if clause["verb"].has("en") and not (clause["verb"].has("base") and ends_as_command):
        if clause["subject"].has("accusative") or not agrees(clause["subject"], have):
            s.fail(f"'{have.word}' does not agree with '{clause['subject'].word}'")
        _open_sentence(s, "finite", "Q")
        s.attach(have, have.label or "AUX")
    else:
        if clause["subject"].has("nominative"):
            s.fail(f"'{clause['subject'].word}' is in the wrong case")
        _open_sentence(s, "base", "IMP")
        understand_subject(s, "you")
        attach_verb_group(s)
    s.attach(clause)
    s.deactivate(subject, verb)
    s.activate(sentence_end)


# Questions that start with "who", "which boys" or "why".


@sentence_start.module("wh-adverb", "aux finite")
def adverb_question(s: Situation) -> None:
    yes_no_question(s)
    s.node.add("asks-adverb")
    s.attach(s[0], "ADV")


@sentence_start.module("ng wh", priority=1)
def start_wh_question(s: Situation) -> None:
    sentence = _open_sentence(s, "finite", "Q")
    s.deactivate(subject)
    s.activate(wh_question)
    sentence["subject"] = start_noun_phrase(s, sentence, before_verb=True)


@wh_question.module("np")
def wh_phrase(s: Situation) -> None:
    s.node["filler"] = s.attach(s[0])


def _auxiliary_is_main_verb(s: Situation) -> bool:
    """Tells "Who has the book?" from "Who has John seen?"."""
    return (
        not s[0].has("modal")
        and agrees(s.node["filler"], s[0])
        and (s[2].has_any("stop end adverb") and not s[1].has("nominative"))
    )


@wh_question.module(
    "aux finite", "ng", pretest=lambda s: not _auxiliary_is_main_verb(s), priority=1
)
def wh_phrase_is_filler(s: Situation) -> None:
    s.deactivate(wh_question)
    s.activate(inversion)


@wh_question.module("vg", pretest=lambda s: not s.node["filler"].has("accusative"))
def wh_phrase_is_subject(s: Situation) -> None:
    s.node["referent"], s.node["filler"] = s.node["filler"], None
    s.deactivate(wh_question)
    expect_verb(s)


@sentence_end.module("stop")
@sentence_end.module("end")
def end_sentence(s: Situation) -> None:
    if filler := s.node["filler"]:
        s.fail(f"there is no gap for '{filler.word}'")
    if s[0].has("stop"):
        s.attach(s[0], "STOP")
    s.close()


@sentence_end.module("vg finite", pretest=lambda s: is_clear_verb(s[0]))
def verb_left_over(s: Situation) -> None:
    s.fail("the sentence has its verb already, so this may be a garden path")
