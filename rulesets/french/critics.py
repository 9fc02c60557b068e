"""The cognitive component: which English structures are likely."""

import re

from kayparse.lingol import VETO, critic

_OBJECT_FORMS = {"me", "him", "her", "us", "them"}
_TAKES_ES = re.compile(r"(ss|us|[xzo]|[cs]h)$")
_OTHER_TENSE = re.compile(r"..[^e]ed$|[aeiouy].*ing$")


def written(phrase):
    """The token that a word or a stem is in."""
    return phrase.tokens[phrase.span[0]]


def allows(verb, feature):
    return verb.find("UNKNOWN") or feature in head(verb).features


def head(word):
    """A noun or verb without its ending."""
    return word.children[0] if len(word.children) == 2 else word


def is_plural(noun):
    return noun.find("PLURAL") or "plural" in noun.features


@critic("question", "what", "of-object")
def subject_case(phrase, *parts):
    subject = next(part for part in parts if part.label == "NP")
    if subject.span[1] - subject.span[0] == 1 and subject.find("PRON"):
        pronoun = subject.find("PRON")
        if pronoun.text in _OBJECT_FORMS or pronoun.gloss is None:
            return VETO
    return None


@critic
def clause(phrase, subject, predicate):
    """An unknown word after a singular noun is a likelier verb with an -s: the old man walks."""
    if subject_case(phrase, subject) is VETO:
        return VETO
    noun, verb = subject.find("N", "PRON"), predicate.find("V", "DO", "BE")
    is_singular = noun and noun.label == "N" and len(subject.children) == 1 and not is_plural(noun)
    return -1.5 if is_singular and verb.find("UNKNOWN") and not verb.find("THIRD") else None


@critic("two-objects", "to-object")
def dative(phrase, verb, *rest):
    if not allows(verb, "dative"):
        return VETO
    return -1.5 if verb.find("UNKNOWN") else 0.5


@critic("rather-than")
def comparison(phrase, verb, *rest):
    return 0 if "compares" in head(verb).features else VETO


@critic("to-verb")
def infinitive(phrase, verb, to, rest):
    return 0 if allows(verb, "infinitive") else VETO


@critic
def bare(phrase, nominal):
    """A singular noun seldom goes without a determiner."""
    return 0 if is_plural(nominal.children[-1]) else -2


@critic("plural", "third-person")
def ending(phrase, word, suffix):
    """Of the ways to take -s off an unknown word, keep the one that English spelling allows."""
    if word.span != suffix.span or suffix.span != phrase.span:
        return VETO
    if not word.find("UNKNOWN"):
        return None
    stem, whole = word.text.lower(), written(word).lower()
    if whole == stem + "s":
        return VETO if stem.endswith(("s", "u", "i")) else 0.5
    if whole == stem + "es":
        return 0.75 if _TAKES_ES.search(stem) and not stem.endswith(("ous", "aus")) else VETO
    return 0.75 if len(stem) > 2 else VETO


@critic("unknown-noun", "unknown-adjective")
def unknown_word(phrase, word):
    return None if word.text[0].isalpha() else VETO


@critic("unknown-verb")
def unknown_verb(phrase, word):
    """Only the present tense is translated."""
    return VETO if _OTHER_TENSE.search(word.text.lower()) else unknown_word(phrase, word)


@critic
def name(phrase, word):
    """A name has a capital. So has any first word, which is a plural if its verb is."""
    token, following = written(word), " ".join(phrase.tokens[word.span[1] :][:1])
    if not word.text.istitle() or token.replace("’", "'").removesuffix("'s") != word.text:
        return VETO
    is_first_plural = word.span[0] == 0 and token == word.text and token.endswith("s")
    return -1 if is_first_plural and not following.endswith(("s", "sn't")) else 0.5
