"""A clause's subject and verb."""

from kayparse.marcus import Node, Situation

from .building import (
    attach_gap,
    attach_verb_group,
    expect_verb,
    start_noun_phrase,
    understand_subject,
)
from .diagnostics import agrees, filler_of, fits, is_clear_verb, use_filler
from .packets import adjuncts, complements, objects, subject, verb


@subject.module("ng")
def start_subject(s: Situation) -> None:
    clause = s.node
    clause["subject"] = start_noun_phrase(s, clause, before_verb=True)


@subject.module("np")
def attach_subject(s: Situation) -> None:
    clause, phrase, auxiliary = s.node, s[0], s.node["auxiliary"]
    wrong_case = "accusative" if auxiliary or clause["forms"] == "finite" else "nominative"
    if phrase.has(wrong_case) and not clause.has("after-have"):
        s.fail(f"'{phrase.word}' is in the wrong case")
    if auxiliary and not agrees(phrase, auxiliary):
        s.fail(f"'{auxiliary.word}' does not agree with '{phrase.word}'")
    clause["subject"] = clause["referent"] = s.attach(phrase)
    expect_verb(s)


def _lacks_subject(s: Situation) -> bool:
    """True at the verb of "the men who shot him", and false at "the books that nurses read"."""
    if not filler_of(s.node) or s.node["auxiliary"]:
        return False
    return is_clear_verb(s[0]) or (agrees(s.node["scope"]["filler"], s[0]) and not s[1].has("vg"))


@subject.module("vg", pretest=_lacks_subject, priority=1)
def subject_gap(s: Situation) -> None:
    s.node["subject"] = use_filler(s.node)
    understand_subject(s, s.node["subject"])


@subject.module("adverb")
@verb.module("adverb", "vg")
def early_adverb(s: Situation) -> None:
    s.attach(s[0], "ADV")
    if s[1].has("comma"):
        s.attach(s[1], "COMMA")


@verb.module("to", "vg base", pretest=lambda s: s.node.has("infinitive"))
def infinitive_marker(s: Situation) -> None:
    s.attach(s[0], "TO")


@verb.module("vg")
def attach_verb(s: Situation) -> None:
    clause, group = s.node, s[0]
    if not fits(group, clause):
        if clause["forms"] == "finite" and group.has("finite"):
            s.fail(f"the verb does not agree with '{clause['subject'].word}'")
        s.fail("this form of the verb cannot stand here")
    attach_verb_group(s)
    _expect_objects(s, group)
    if group.has("passive") or (clause["forms"] == "ing en" and not group.has("ing")):
        _undo_passive(s, group)


def _undo_passive(s: Situation, group: Node) -> None:
    """The subject is the first object, or else that of a preposition, as in "was talked to"."""
    clause = s.node
    clause.add("passive")
    strands = s[1].has("prep") and not s[1].has_any("by particle") and not s[2].has("ng")
    if strands and group.has("intransitive") and not group.has("dative"):
        strands = not (s[1].has("to") and group.has_any("object-infinitive subject-infinitive"))
    else:
        strands = strands and group.has("intransitive") and s[2].has("by")
    if strands:
        clause["stranded"] = clause["referent"]
    elif group.has_any("transitive subject-infinitive"):
        attach_gap(s, clause["referent"])
        clause["objects"] = (clause["referent"],)
        clause.add("complete")
    else:
        s.fail(f"'{group.word}' has no passive")


@verb.module(pretest=lambda s: s.node["auxiliary"] and s.node["auxiliary"].has("be"), priority=-1)
def be_was_the_verb(s: Situation) -> None:
    _expect_objects(s, s.node["auxiliary"])


def _expect_objects(s: Situation, group: Node) -> None:
    s.node["verb"] = group
    s.deactivate(verb)
    s.activate(objects, complements, adjuncts)
