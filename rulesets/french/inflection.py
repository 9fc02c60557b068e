"""French words and their forms. Nothing here knows of trees."""

import re
import unicodedata
from typing import NamedTuple

_IRREGULAR = {  # the six persons of the present, and the imperative
    "être": "suis es est sommes êtes sont sois",
    "avoir": "ai as a avons avez ont aie",
    "vouloir": "veux veux veut voulons voulez veulent veuille",
    "aller": "vais vas va allons allez vont va",
}
_ENDINGS = ("e", "es", "e", "ons", "ez", "ent", "e")
_CONSONANTS = "[bcçdfghjklmnpqrstvz]"

# What a stem becomes before a silent ending: préfère, appelle, achète, nettoie.
_STRESSED_STEMS = (
    (rf"é({_CONSONANTS}+|gu|qu)$", r"è\1"),
    (r"^(r?ach|d?é?g|cong|p|mod|harc)e([lt])$", r"\1è\2"),
    (r"e([lt])$", r"e\1\1"),
    (rf"e({_CONSONANTS}|vr)$", r"è\1"),
    (r"([ou])y$", r"\1i"),
)
_FEMININES = (
    ("e$", "e"),
    ("eau$", "elle"),
    ("eux$", "euse"),
    ("er$", "ère"),
    ("f$", "ve"),
    ("(el|eil|en|on)$", lambda ending: ending[0] + ending[0][-1] + "e"),
    ("$", "e"),
)
_PLURALS = (
    ("([sxz])$", r"\1"),
    ("^(bleu|pneu|bal|festival|carnaval)$", r"\1s"),
    ("(au|eu|^(?:bij|caill|ch|gen|hib|jouj|p)ou)$", r"\1x"),
    ("al$", "aux"),
    ("^(trav|vitr|cor)ail$", r"\1aux"),
    ("^œil$", "yeux"),
    ("$", "s"),
)
_ELIDED = {"je", "me", "te", "se", "le", "la", "ne", "de", "que", "ce", "est-ce que"}
_CONTRACTED = {
    ("de", "le"): "du",
    ("de", "les"): "des",
    ("de", "des"): "de",
    ("de", "de"): "de",
    ("à", "le"): "au",
    ("à", "les"): "aux",
}


class Unlinked(str):
    """A word that allows no elision before it, though it looks as if it did: le hibou."""


class Noun(NamedTuple):
    singular: str
    feminine: bool = False

    def form(self, plural):
        if not plural:
            return self.singular
        head, space, rest = self.singular.partition(" ")  # pommes de terre
        return type(self.singular)(_first_change(_PLURALS, head) + space + rest)


class Adjective(NamedTuple):
    masculine: str
    feminine: str = ""  # where it is not regular
    vowel: str = ""  # the masculine before a vowel: un bel oncle
    before: bool = False

    def form(self, feminine, plural, next_word=""):
        word = self.masculine
        if feminine:
            word = self.feminine or _first_change(_FEMININES, word)
        elif self.vowel and not plural and links(next_word):
            word = self.vowel
        return _first_change(_PLURALS, word) if plural else word


class Verb(NamedTuple):
    infinitive: str
    forms: tuple[str, ...]  # as in `_IRREGULAR`

    @classmethod
    def regular(cls, infinitive):
        """The verb, if its infinitive is enough to go on; otherwise None."""
        if infinitive in _IRREGULAR:
            return cls(infinitive, tuple(_IRREGULAR[infinitive].split()))
        if infinitive.endswith("er"):
            stem = infinitive.removesuffix("er")
            return cls(infinitive, tuple(_with_ending(stem, ending) for ending in _ENDINGS))
        return None

    @classmethod
    def borrowed(cls, english):
        """An English verb with French endings, as in the paper's "les chiens preferent"."""
        stem = english.removesuffix("e")
        return cls(stem + "er", tuple(stem + ending for ending in _ENDINGS))

    @property
    def imperative(self):
        return self.forms[6]

    def form(self, person, plural):
        return self.forms[person - 1 + 3 * plural]


def _with_ending(stem, ending):
    if ending == "ons":
        stem = _first_change((("g$", "ge"), ("c$", "ç")), stem)
    elif ending != "ez":
        stem = _first_change(_STRESSED_STEMS, stem)
    return stem + ending


def _first_change(changes, word):
    for pattern, replacement in changes:
        changed, count = re.subn(pattern, replacement, word, count=1)
        if count:
            return changed
    return word


def links(word):
    """Whether a word starts with a vowel or a silent h."""
    first = unicodedata.normalize("NFD", word[:1].lower())[:1]
    return first in set("aeiouhœæ") and not isinstance(word, Unlinked)


def after_preposition(preposition, words):
    """A noun phrase behind de or à, which merge with its article: du chien, but de l'oncle."""
    if not preposition:
        return words
    merged = _CONTRACTED.get((preposition, words[0]))
    if merged is None or (words[0] == "le" and links(words[1])):
        return [preposition, *words]
    return [merged, *words[1:]]


def with_pronouns_behind(imperative, pronouns):
    """Donne-le-moi, but donne-m'en and donnes-en."""
    others = [word for word in pronouns if word != "en"]
    if "en" not in pronouns:
        return "-".join([imperative, *({"me": "moi", "te": "toi"}.get(w, w) for w in others)])
    if not others and imperative.endswith("e"):
        imperative += "s"
    return f"{imperative}-{spelled([*others, 'en']).replace(' ', '-')}"


def spelled(words):
    """The words as one text, with elision."""
    pieces = []
    for word, following in zip(words, [*words[1:], ""], strict=True):
        if word in _ELIDED and links(following):
            pieces.append(word[:-1] + "'")
        else:
            pieces.append(word + " " * (following not in ("", ",")))
    return "".join(pieces)
