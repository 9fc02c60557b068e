"""The building steps that several modules share."""

from kayparse.marcus import Node, Situation

from .diagnostics import NOUN_FEATURES
from .packets import after_noun, after_preposition, subject, verb


def open_clause(s: Situation, forms: str, within: Node | None = None) -> Node:
    """Start a clause at its subject. A complement may hold the gap of the clause it is `within`."""
    clause = s.open("S", subject, features="clause-node")
    clause["forms"], clause["objects"] = forms, ()
    clause["scope"] = within["scope"] if within else clause
    if within:
        clause["owed"], clause["outer"] = within["owed"], within["outer"]
    return clause


def attach_gap(s: Situation, filler: Node | str | None) -> Node:
    """Attach a noun phrase that has no words of its own."""
    s.open("NP")
    gap = s.gap("GAP", filler)
    s.close()
    return gap


def understand_subject(s: Situation, filler: Node | str | None) -> Node:
    """Give the open clause a gap for its subject, and go on to its verb."""
    gap = s.node["referent"] = attach_gap(s, filler)
    expect_verb(s)
    return gap


def expect_verb(s: Situation) -> None:
    s.deactivate(subject)
    s.activate(verb)


def start_noun_phrase(s: Situation, clause: Node, *, before_verb: bool) -> Node:
    """Build on the noun group in hand. The phrase returns to the buffer when it is finished."""
    group = s[0]
    phrase = s.open("NP", after_noun, features=group.features & NOUN_FEATURES | {"np"})
    phrase["clause"] = clause
    phrase["owed"] = clause if before_verb else clause["owed"]
    phrase.add("before-verb" if before_verb else "")
    _attach_group(s, "NG", "N")
    return phrase


def attach_verb_group(s: Situation) -> None:
    _attach_group(s, "VG", "V")


def start_prepositional_phrase(s: Situation, clause: Node, *, before_verb: bool) -> None:
    phrase = s.open("PP", after_preposition, features="before-verb" if before_verb else "")
    phrase["clause"] = clause
    s.attach(s[0], "P")


def _attach_group(s: Situation, label: str, word_label: str) -> None:
    if s[0].label:
        s.attach(s[0], head=True)
    else:  # a word that the group level left undecided
        s.open(label)
        s.attach(s[0], word_label)
        s.close()
