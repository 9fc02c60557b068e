"""What follows the verb: objects, complement clauses and adjuncts, and the gaps among them."""

from kayparse.marcus import Node, Situation

from .building import (
    attach_gap,
    open_clause,
    start_noun_phrase,
    start_prepositional_phrase,
    understand_subject,
)
from .diagnostics import filler_of, fits, is_clear_verb, is_nominal, use_filler
from .packets import adjuncts, complements, objects, sentence_end


def _takes(s: Situation, frames: str, after_objects: int = 0) -> bool:
    """Whether the verb has one of these frames, and the clause has got just so far."""
    return len(s.node["objects"]) == after_objects and bool(s.node["verb"].has_any(frames))


def _takes_object(s: Situation) -> bool:
    return _takes(s, "transitive") or _takes(s, "dative", 1)


def _takes_clause(s: Situation) -> bool:
    return _takes(s, "clause") or _takes(s, "object-clause", 1)


def _is_owed(s: Situation, item: Node) -> bool:
    """Whether a verb belongs further out, as "left" does in "the men who saw John left"."""
    return fits(item, s.node["owed"])


def _is_stranded(s: Situation) -> bool:
    """Whether the item in hand is a preposition with no object."""
    return s[0].has("prep") and not is_nominal(s[1], s.node["owed"], s[2])


def _outer_verb_needs_more(s: Situation) -> bool:
    """True after "saw" in "gave the boy John saw a book" and "Is the man we saw ill?"."""
    outer = s.node["outer"]
    if outer is None or outer["objects"]:
        return False
    head = outer["verb"] or outer["auxiliary"]
    return bool(head and head.has("giving" if outer["verb"] else "be"))


def _add_object(s: Situation, referent: Node) -> None:
    s.node["objects"] += (referent,)
    s.node.add("complete")


def _open_complement(s: Situation, forms: str) -> Node:
    s.node.add("complete")
    s.deactivate(objects, complements)
    return open_clause(s, forms, s.node)


# Objects


def _object_may_start(s: Situation) -> bool:
    if not is_nominal(s[0], s.node["owed"], s[1], s[2]):
        return False
    if filler_of(s.node) and _takes_object(s) and _outer_verb_needs_more(s):
        return s[1].has_any("prep vg")
    return _takes_object(s) or _takes_clause(s) or _takes(s, "subject-infinitive")


@objects.module("ng", pretest=_object_may_start, priority=5)
def start_object(s: Situation) -> None:
    start_noun_phrase(s, s.node, before_verb=False)


@objects.module("np", pretest=_takes_object, priority=5)
def attach_object(s: Situation) -> None:
    if s[0].has("nominative"):
        s.fail(f"'{s[0].word}' is in the wrong case")
    _add_object(s, s.attach(s[0]))


def _object_is_missing(s: Situation) -> bool:
    clause, filler = s.node, filler_of(s.node)
    if filler is None or not _takes(s, "transitive") or clause["stranded"]:
        return False
    if s[0].has("adjective") and _takes(s, "linking"):
        return False
    if not _takes(s, "intransitive be"):
        return True
    if s[0].has("to") and s[1].has("vg base") and _takes(s, "object-infinitive"):
        return True
    if clause["open-subject"] and filler.has("animate") and _takes(s, "of-things be"):
        return False
    return not _is_stranded(s)


@objects.module(pretest=_object_is_missing, priority=2)
def object_gap(s: Situation) -> None:
    filler = use_filler(s.node)
    attach_gap(s, filler)
    _add_object(s, filler)


def _recipient_is_missing(s: Situation) -> bool:
    """True in "the boys John gave books", where no "to" follows."""
    filler = filler_of(s.node)
    if filler is None or not _takes(s, "dative") or _takes(s, "intransitive"):
        return False
    return filler.has("animate") and not s[0].has("animate") and not s[1].has("prep")


@objects.module("np", pretest=_recipient_is_missing, priority=6)
def recipient_gap(s: Situation) -> None:
    object_gap(s)


def _second_object_is_missing(s: Situation) -> bool:
    """True in "the books John gave Mary"."""
    filler = filler_of(s.node)
    if filler is None or filler.has("animate") or not _takes(s, "dative", 1):
        return False
    return not s[0].has("to") and not _is_stranded(s)


@objects.module(pretest=_second_object_is_missing, priority=2)
def second_object_gap(s: Situation) -> None:
    object_gap(s)


@objects.module("adjective", pretest=lambda s: _takes(s, "linking"), priority=1)
def predicate_adjective(s: Situation) -> None:
    s.attach(s[0])
    s.node.add("complete has-adjective")
    s.deactivate(objects)


# Complement clauses. A finished noun phrase in hand may turn out to be the subject of one.


def _heads_own_clause(s: Situation) -> bool:
    """Whether the verb after the noun phrase in hand goes with it."""
    if not is_clear_verb(s[1]) and _takes(s, "dative"):
        return False
    return bool(filler_of(s.node)) or not _is_owed(s, s[1]) or not _takes_object(s)


@objects.module(
    "np", "vg finite", pretest=lambda s: _takes_clause(s) and _heads_own_clause(s), priority=7
)
def bare_clause(s: Situation) -> None:
    _open_complement(s, "finite")


@objects.module(
    "np",
    "vg base",
    pretest=lambda s: _takes(s, "bare-infinitive") and _heads_own_clause(s),
    priority=8,
)
def bare_infinitive(s: Situation) -> None:
    _open_complement(s, "base")


@objects.module(
    "np", "to", "vg base", pretest=lambda s: _takes(s, "subject-infinitive"), priority=7
)
def infinitive_with_subject(s: Situation) -> None:
    _open_complement(s, "base").add("infinitive")


def _filler_is_next_subject(s: Situation) -> bool:
    """True in "Who did John say shot him?"."""
    return (
        bool(filler_of(s.node))
        and is_clear_verb(s[0])
        and not (_is_owed(s, s[0]) and _takes_object(s))
    )


@objects.module(
    "vg finite", pretest=lambda s: _takes_clause(s) and _filler_is_next_subject(s), priority=3
)
def clause_with_subject_gap(s: Situation) -> None:
    _open_complement(s, "finite")


@objects.module(
    "vg base",
    pretest=lambda s: _takes(s, "bare-infinitive") and _filler_is_next_subject(s),
    priority=3,
)
def bare_infinitive_with_subject_gap(s: Situation) -> None:
    _open_complement(s, "base")


@complements.module("that", pretest=_takes_clause, priority=3)
def that_clause(s: Situation) -> None:
    _open_complement(s, "finite")
    s.attach(s[0], "COMP")


def _is_infinitive(s: Situation) -> bool:
    """Tells "wanted to read" from "gave books to want", where "to" is a preposition."""
    clause = s.node
    if filler_of(clause) and _is_owed(s, s[1]) and not clause.has("passive"):
        gave_a_thing = _takes(s, "dative", 1) and not clause["objects"][0].has("animate")
        if gave_a_thing or _takes(s, "motion"):
            return False
    if s[1].has("undecided") and (_takes(s, "motion") or _takes(s, "dative", 1)):
        return s[2].has("ng")  # "went to work"
    return (
        _takes(s, "infinitive")
        or _takes(s, "object-infinitive promise", 1)
        or (_takes(s, "subject-infinitive") and bool(filler_of(clause)))
        or (_takes(s, "subject-infinitive", 1) and clause.has("passive"))
        or clause.has("has-adjective")
    )


@complements.module("to", "vg base", pretest=_is_infinitive, priority=6)
def infinitive(s: Situation) -> None:
    clause = s.node
    controller = clause["referent"]
    if _takes(s, "object-infinitive subject-infinitive", 1):
        controller = clause["objects"][0]
    elif _takes(s, "subject-infinitive") and not _takes(s, "infinitive"):
        controller = use_filler(clause)
    # "The men John wanted to be believed" and "... believed by" differ in who is believed.
    # So the subject stays unfilled until the end of the clause shows if the filler is still free.
    undecided = filler_of(clause) and _takes(s, "subject-infinitive object-infinitive")
    complement = _open_complement(s, "base")
    complement.add("infinitive")
    understand_subject(s, None if undecided else controller)
    complement["open-subject"] = controller if undecided else None


@complements.module("vg ing", pretest=lambda s: _takes(s, "gerund"), priority=3)
def gerund(s: Situation) -> None:
    controller = s.node["referent"]
    _open_complement(s, "ing")
    understand_subject(s, controller)


# Adjuncts go with the lowest clause that can take them.


def _takes_preposition(s: Situation) -> bool:
    clause = s.node
    if not s[1].has("ng"):
        return bool(filler_of(clause) or clause["stranded"])
    if s[0].has("to") and not clause["verb"].has_any("intransitive") and _outer_verb_needs_more(s):
        return s[2].has("to")  # else it is the outer verb's: "gave the books he bought to Mary"
    return True


@adjuncts.module("prep", pretest=_takes_preposition)
def prepositional_phrase(s: Situation) -> None:
    clause = s.node
    clause.add("complete" if _takes(s, "be") else "")
    s.deactivate(objects)
    start_prepositional_phrase(s, clause, before_verb=False)


@adjuncts.module(
    "particle", pretest=lambda s: not (s[1].has("ng") and _takes(s, "intransitive")), priority=1
)
def particle(s: Situation) -> None:
    s.attach(s[0], "PRT")


@adjuncts.module("adverb")
def adverb(s: Situation) -> None:
    if not _takes(s, "be"):
        s.deactivate(objects)
    elif not s[0].has("preverbal"):
        s.node.add("complete")
    s.attach(s[0], "ADV")


@adjuncts.module(priority=-1)
def end_clause(s: Situation) -> None:
    clause = s.node
    asks_where = clause["scope"].has("asks-adverb") and _takes(s, "be")
    if not (clause.has("complete") or clause["verb"].has("intransitive") or asks_where):
        s.fail(f"'{clause['verb'].word}' needs more after it")
    if clause["open-subject"]:
        s.fill(
            clause["referent"], use_filler(clause) if filler_of(clause) else clause["open-subject"]
        )
    if filler := clause["filler"]:
        s.fail(f"there is no gap for '{filler.word}'")
    if clause.has("root"):
        s.deactivate(objects, complements, adjuncts)
        s.activate(sentence_end)
    elif clause.has("after-have"):
        s.drop()
        s.resume()
    else:
        s.close()
