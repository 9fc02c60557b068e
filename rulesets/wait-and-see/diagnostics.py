"""The tests that several modules share.

They read these registers of a clause:

    forms       the forms that its verb may have
    subject     the NP that its verb agrees with
    referent    what fills a gap that is understood as its subject
    verb        its verb group, once it has one
    objects     what its objects refer to, so far
    owed        the nearest clause around it that still waits for its verb
    outer       in a relative clause, the clause that its noun phrase belongs to
    scope       the clause, itself or one around it, whose `filler` waits for a gap
"""

from kayparse.marcus import Node

FORMS = frozenset({"base", "finite", "with-i", "with-singular", "with-plural", "en", "ing"})
NOUN_FEATURES = frozenset(
    {"i", "singular", "plural", "nominative", "accusative", "animate", "wh", "name", "pronoun"}
)


def forms_after(auxiliary: Node) -> str:
    if auxiliary.has("be"):
        return "ing en"
    return "en" if auxiliary.has("have") else "base"


def agrees(subject: Node, verb: Node) -> bool:
    return any(
        subject.has(each) and verb.has(f"with-{each}") for each in ("i", "singular", "plural")
    )


def fits(item: Node, clause: Node | None) -> bool:
    """Whether an item could be the verb of a clause."""
    if clause is None or not item.has("vg") or not item.has_any(clause["forms"]):
        return False
    return clause["forms"] != "finite" or agrees(clause["subject"], item)


def is_clear_verb(item: Node) -> bool:
    return item.has("vg") and not item.has("undecided")


def is_nominal(item: Node, owed: Node | None, *following: Node) -> bool:
    """Whether an item starts a noun phrase. An undecided word may be a verb that is owed."""
    if not item.has("undecided") or not fits(item, owed):
        return item.has("ng")
    prefers_noun = item.has_any("noun-first guessed")
    if not following:
        return prefers_noun
    if not prefers_noun and takes_infinitive(item, *following):
        return False
    # The verb that is owed may be in sight, as in "the boy John gives drinks to wants them".
    in_sight = following if prefers_noun or following[0].has("prep") else following[:1]
    if any(is_clear_verb(each) and fits(each, owed) for each in in_sight):
        return True
    return prefers_noun and not following[0].has_any("ng stop end adverb")


def takes_infinitive(item: Node, *following: Node) -> bool:
    """Whether an item can be a verb like "hopes", and has "to read" after it."""
    wanted = ("vg infinitive", "to", "vg base")
    return len(following) == 2 and all(map(Node.has, (item, *following), wanted))


def filler_of(clause: Node) -> Node | None:
    """The noun phrase that waits for a gap in this clause."""
    filler: Node | None = clause["scope"]["filler"]
    return filler


def use_filler(clause: Node) -> Node:
    filler: Node = clause["scope"]["filler"]
    clause["scope"]["filler"] = None
    return filler
