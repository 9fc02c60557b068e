"""What follows a noun group within its noun phrase, and what follows a preposition."""

from kayparse.marcus import Node, Situation

from .building import (
    attach_gap,
    open_clause,
    start_noun_phrase,
    start_prepositional_phrase,
    understand_subject,
)
from .diagnostics import filler_of, fits, is_clear_verb, is_nominal, takes_infinitive, use_filler
from .packets import after_noun, after_preposition


def _open_relative_clause(s: Situation, forms: str = "finite") -> Node:
    phrase = s.node
    clause = open_clause(s, forms)
    clause["filler"], clause["owed"], clause["outer"] = phrase, phrase["owed"], phrase["clause"]
    return clause


def _governing_verb_has(phrase: Node, frame: str) -> bool:
    """Whether the phrase is to be the first object of a verb with this frame."""
    clause = phrase["clause"]
    is_first_object = not phrase.has_any("before-verb in-pp") and not clause["objects"]
    return is_first_object and bool(clause["verb"].has(frame))


def _may_be_relative_word(s: Situation) -> bool:
    if not s[0].has("that"):
        return True
    if s.node.has_any("name nominative accusative"):
        return False
    return not (s[1].has("ng") and _governing_verb_has(s.node, "object-clause"))


@after_noun.module("relative", pretest=_may_be_relative_word)
def relative_clause(s: Situation) -> None:
    _open_relative_clause(s)
    s.attach(s[0], "REL")


def _starts_relative_clause(s: Situation) -> bool:
    """Whether the noun group in hand is the subject of a clause, as in "the men John saw"."""
    phrase, owed = s.node, s.node["owed"]
    if phrase.has_any("name pronoun wh") or s[0].has("accusative"):
        return False
    if not is_nominal(s[0], owed, s[1], s[2]):
        return False
    if phrase.has("before-verb"):
        auxiliary = phrase["clause"]["auxiliary"]
        if not (s[0].has("undecided") or (auxiliary and auxiliary.has("be"))):
            return True  # nothing else can stand between a subject and its verb
    if not s[1].has("vg finite") or (s[0].has("undecided") and not is_clear_verb(s[1])):
        return False
    if _governing_verb_has(phrase, "object-clause"):  # "told the boy John left"
        return not (s[1].has("intransitive") or s[2].has("ng"))
    # In "the man who gave the boy a book left", the verb is owed to the man.
    return not (_governing_verb_has(phrase, "dative") and fits(s[1], owed))


@after_noun.module("ng", pretest=_starts_relative_clause)
def bare_relative_clause(s: Situation) -> None:
    _open_relative_clause(s)


def _is_only_participle(s: Situation) -> bool:
    """True of "the horse ridden". "The horse raced" is taken for a subject and its verb."""
    if s.node.has_any("name pronoun") or s[0].has("finite") or fits(s[0], s.node["owed"]):
        return False
    return not _governing_verb_has(s.node, "bare-infinitive") or not s[0].has("base")


@after_noun.module("vg en transitive", pretest=_is_only_participle)
@after_noun.module("vg ing", pretest=_is_only_participle)
def reduced_relative_clause(s: Situation) -> None:
    clause = _open_relative_clause(s, "ing en")
    understand_subject(s, use_filler(clause))


def _modifies_noun(s: Situation) -> bool:
    """After the verb, only "of" goes with the noun. Other phrases go with the verb."""
    phrase = s.node
    if s[0].has("of"):
        return is_nominal(s[1], phrase["owed"], s[2]) and not phrase.has_any("name accusative")
    auxiliary = phrase["clause"]["auxiliary"]
    if auxiliary and auxiliary.has("be") and s[2].has_any("stop end adverb"):
        return False  # "Is the book on the table?"
    return phrase.has("before-verb") and not phrase.has("nominative")


@after_noun.module("prep", "ng", pretest=_modifies_noun)
def phrase_after_noun(s: Situation) -> None:
    start_prepositional_phrase(s, s.node["clause"], before_verb=s.node.has("before-verb"))


@after_noun.module(priority=-1)
def end_noun_phrase(s: Situation) -> None:
    s.drop()


def _has_object(s: Situation) -> bool:
    clause = s.node["clause"]
    if s.node.has("before-verb") or not (filler_of(clause) or clause["stranded"]):
        return True
    if fits(s[0], clause["owed"]) and takes_infinitive(*s):
        return False
    return is_nominal(s[0], clause["owed"], s[1], s[2])


@after_preposition.module("ng", pretest=_has_object)
def start_prepositions_object(s: Situation) -> None:
    start_noun_phrase(s, s.node["clause"], before_verb=s.node.has("before-verb")).add("in-pp")


@after_preposition.module("np")
def prepositions_object(s: Situation) -> None:
    if s[0].has("nominative"):
        s.fail(f"'{s[0].word}' is in the wrong case")
    s.attach(s[0])
    s.close()


@after_preposition.module(priority=-1)
def stranded_preposition(s: Situation) -> None:
    clause = s.node["clause"]
    attach_gap(s, clause["stranded"] or use_filler(clause))
    clause["stranded"] = None
    s.close()
