"""A word's features: from the lists, by regular inflection, or guessed from its shape.

A word has an entry for each of its classes. Tags, if it comes with any, choose among them.
"""

import re
from collections.abc import Iterator
from functools import lru_cache

from . import words

Entry = frozenset[str]

_ANY_SUBJECT = "finite with-i with-singular with-plural"
_BASE, _THIRD = "base finite with-i with-plural", "finite with-singular"
_PAST = f"past {_ANY_SUBJECT}"
_GUESSED_FRAMES = "intransitive transitive dative infinitive"

_AUXILIARIES = {
    "be linking transitive": {
        "be": "base",
        "am": "finite with-i",
        "is": _THIRD,
        "are": "finite with-plural",
        "was": "past finite with-i with-singular",
        "were": "past finite with-plural",
        "been": "en",
        "being": "ing",
    },
    "have transitive infinitive bare-infinitive": {
        "have": _BASE,
        "has": _THIRD,
        "had": f"{_PAST} en",
        "having": "ing",
    },
    "do transitive": {"do": _BASE, "does": _THIRD, "did": _PAST},
    "modal": dict.fromkeys(f"{words.MODALS} {words.NEGATED_MODALS}".split(), _ANY_SUBJECT),
}

# The first pattern that matches a tag, in the Penn, Brown or Universal set, gives its class.
_TAG_CLASSES = {
    "NNPS?|NP.*|PROPN|NAME": "name",
    "NNS|NPL": "noun plural",
    "NN": "noun singular",
    "N|NOUN": "noun",
    "VBD": "verb past",
    "VBN": "verb en",
    "VBG": "verb ing",
    "VBZ|VSG": "verb with-singular",
    "VBP?": "verb base",
    "V|VERB": "verb",
    "JJ.*|ADJ": "adj",
    "RB.*|ADV": "adverb",
}

# Endings that tell something of an unknown word.
_ADJECTIVE = re.compile("(ous|ful|less|able|ible)$")
_LIKELY_ADJECTIVE = re.compile("..(ic|[^e]al|[st]ive|[^aeiou]id|some|[^aeioucr]y(?<!ity)(?<!ify))$")
_PERSON = re.compile("..(ist|ian|man|eer|ess)$")

_entries: dict[str, list[Entry]] = {}
_misinflected: set[str] = set()  # such as "gived" and "childs", which must not pass for new words


def _entry(features: str) -> Entry:
    return frozenset(features.split())


def _add(forms: str, features: str) -> None:
    for form in forms.replace("/", " ").split():
        _entries.setdefault(form, []).append(_entry(features))


def _with_s(stem: str) -> str:
    if re.search("[^aeiou]y$", stem):
        return stem[:-1] + "ies"
    return stem + ("es" if stem.endswith(("s", "x", "z", "ch", "sh", "go")) else "s")


def _with_vowel(stem: str, ending: str) -> str:
    """A stem with -ed or -ing."""
    if stem in words.DOUBLING.split() or re.fullmatch("[^aeiou]*[aeiou][^aeiouwxy]", stem):
        return stem + stem[-1] + ending
    if ending == "ed":
        return re.sub("(?<=[^aeiou])y$", "i", stem).removesuffix("e") + ending
    return re.sub("(?<!e)e$", "", re.sub("ie$", "y", stem)) + ending


def _add_nouns() -> None:
    irregular = dict(pair.split(":") for pair in words.IRREGULAR_PLURALS.split())
    for nouns, features in (
        (words.ANIMATE_NOUNS, "noun-first animate"),
        (words.NOUNS, "noun-first"),
        (words.TIME_NOUNS, "noun-first time"),
        (words.ALSO_NOUNS, ""),
    ):
        for noun in nouns.split():
            plural = irregular.get(noun) or re.sub("man$", "men", noun)
            if plural == noun and noun not in irregular:
                plural = _with_s(noun)
            elif noun != "person":
                _misinflected.update((_with_s(noun), _with_s(plural)))
            _add(noun, f"noun singular {features}")
            _add(plural, f"noun plural {features}")
    _add("police", "noun plural noun-first animate")
    _add(words.MASS_NOUNS, "noun singular mass")
    _add(words.MODIFIERS, "noun singular modifier")


def _add_verbs() -> None:
    irregular = {row[0]: row[1:] for row in (r.split(":") for r in words.IRREGULAR_VERBS.split())}
    frames: dict[str, str] = {}
    for frame, verbs in words.VERBS.items():
        for verb in verbs.split():
            frames[verb] = f"{frames.get(verb, 'verb')} {frame}"
    for verb, features in frames.items():
        regular = _with_vowel(verb, "ed")
        pasts = irregular.get(verb, [regular])
        _misinflected.add(regular)
        _add(verb, f"{features} {_BASE}")
        _add(_with_s(verb), f"{features} {_THIRD}")
        _add(pasts[0], f"{features} {_PAST}")
        _add(pasts[-1], f"{features} en")
        _add(_with_vowel(verb, "ing"), f"{features} ing")
    _add("done", "verb transitive en")
    _add("doing", "verb transitive ing")
    for kind, forms in _AUXILIARIES.items():
        for form, features in forms.items():
            _add(form, f"verb aux closed {kind} {features}")
            if "finite" in features:
                negated = features if form == "do" else features.removeprefix("base")
                _add(f"{form}n't", f"verb aux closed negative {kind} {negated}")


for _features, _words in words.FUNCTION_WORDS.items():
    _add(_words, f"closed {_features}")
_add(words.ADJECTIVES, "adj")
_add_nouns()
_add_verbs()
_NAMES = frozenset(words.NAMES.split())
_NAME = _entry("name singular animate")


@lru_cache(maxsize=1 << 14)
def features_of(word: str, tags: tuple[str, ...]) -> Entry:
    form = word.lower().replace("’", "'")
    entries = _entries.get(form, [])
    if form.endswith("'s") and not form.endswith("'s's") and not entries:
        return features_of(word[:-2], ()) & {"capital", "first-name"} | {"possessive"}
    if form in _NAMES and (word.istitle() or not entries):
        entries = [*entries, _NAME | {"first-name"}]
    entries = entries or list(_guesses(word, form))
    if tags and (form in _NAMES or not any("closed" in entry for entry in entries)):
        entries = list(_chosen_by(tags, entries, form)) or entries
    features = _entry("").union(*entries)
    is_open = features and "closed" not in features
    return features | {"capital"} if is_open and word.istitle() and not tags else features


def _guesses(word: str, form: str) -> Iterator[Entry]:
    if re.fullmatch(r"\d[\d.,]*", form):
        yield _entry("number takes-plural alone")
    elif form in _misinflected or not form[:1].isalpha():
        return
    elif form.endswith("ly") and (not word.istitle() or form[:-2] in _entries):
        yield _entry("adverb preverbal" if form[:-2] in _entries else "guessed adverb preverbal")
    elif word.istitle():
        # At the start of a sentence, "Wugs" may as well be a plural.
        yield _NAME | _entry("guessed plural" if form.endswith("s") else "guessed")
        if _ADJECTIVE.search(form) or _LIKELY_ADJECTIVE.search(form):
            yield _entry("guessed adj")
    elif _is_compared_adjective(form):
        yield _entry("adj")
    else:
        yield from (entry | {"guessed"} for entry in _by_ending(form))


def _is_compared_adjective(form: str) -> bool:
    """As "taller", "nicest", "bigger" and "happiest" are."""
    stem = re.sub("(er|est)$", "", form)
    bases = (stem, stem + "e", re.sub(r"(.)\1$", r"\1", stem), re.sub("i$", "y", stem))
    return stem != form and any(_entry("adj") in _entries.get(base, ()) for base in bases)


def _by_ending(form: str) -> Iterator[Entry]:
    verb = f"verb {_GUESSED_FRAMES}"
    if form.endswith("ed"):
        yield from (_entry(f"{verb} {_PAST}"), _entry(f"{verb} en"))
    elif form.endswith("ing"):
        yield from (_entry(f"{verb} ing"), _entry("noun singular"))
    elif _ADJECTIVE.search(form):
        yield from (_entry("adj"), _entry("noun singular"))
    elif re.search("[^su]s$", form):
        yield from (_entry("noun plural"), _entry(f"{verb} {_THIRD}"))
    elif form.endswith("men"):
        yield _entry("noun plural noun-first animate")
    else:
        yield from (_entry("noun singular mass"), _entry(f"{verb} {_BASE}"))
        if _LIKELY_ADJECTIVE.search(form):
            yield _entry("adj")
        elif _PERSON.search(form):
            yield _entry("noun singular animate")


def _chosen_by(tags: tuple[str, ...], entries: list[Entry], form: str) -> Iterator[Entry]:
    for tag in tags:
        matching = (c for pattern, c in _TAG_CLASSES.items() if re.fullmatch(pattern, tag.upper()))
        if wanted := _entry(next(matching, "")):
            chosen = [entry for entry in entries if wanted <= entry] or _assumed(wanted, form)
            yield from (entry - {"guessed"} for entry in chosen)


def _assumed(wanted: Entry, form: str) -> list[Entry]:
    """The entries of a word that its tag puts in a class where the lexicon does not have it."""
    if "name" in wanted:
        return [_NAME]
    if wanted == {"noun"} or wanted == {"verb"}:
        return [entry for entry in _by_ending(form) if wanted <= entry] or [wanted | {"singular"}]
    if "verb" in wanted:
        forms = {"past": _PAST, "base": _BASE, "with-singular": _THIRD}
        implied = " ".join(features for name, features in forms.items() if name in wanted)
        return [wanted | _entry(f"{_GUESSED_FRAMES} {implied}")]
    return [wanted]
