"""The French for a word that the lexicon lacks, as in figure 5 of the paper.

Syntax has given the word its category by now. The person at the terminal is asked once, and the
answer is kept for the rest of the run. With no answer, the English word stands in.
"""

import re

from .inflection import Adjective, Noun, Unlinked, Verb

_ARTICLE = re.compile(r"(l['’]|(?:le|la|une?)\s)?\s*(.*)")
_SUBJECT = re.compile(r"\bj['’]|\b(?:je|tu|ils?|elles?|nous|vous)\s")
_BEFORE_THE_NOUN = {"bon", "gros", "jeune", "mauvais", "grand", "petit", "joli"}
_IRREGULAR_ADJECTIVES = {
    "beau": Adjective("beau", "belle", "bel", before=True),
    "nouveau": Adjective("nouveau", "nouvelle", "nouvel", before=True),
    "vieux": Adjective("vieux", "vieille", "vieil", before=True),
    "gros": Adjective("gros", "grosse", before=True),
    "blanc": Adjective("blanc", "blanche"),
    "long": Adjective("long", "longue", before=True),
}

learned = {}  # by category and English word; None where the question was passed over


def noun(node):
    word = node.text if node.text.istitle() and node.span[0] else node.text.lower()
    stand_in = Noun(Unlinked(word) if word.lower().startswith("h") else word)
    return _recall(node, "noun", f'What is "the {word}"?', _noun_from) or stand_in


def verb(node):
    word = node.text.lower()
    return _recall(node, "verb", f'What is "to {word}"?', _verb_from) or Verb.borrowed(word)


def adjective(node):
    word = node.text.lower()
    question = f'What is "{word}" (masculine, then feminine if irregular)?'
    return _recall(node, "adjective", question, _adjective_from) or Adjective(word, word)


def _recall(node, category, question, understand):
    key = category, node.text.lower()
    if key not in learned and (answer := _ask(node, question)) is not None:
        learned[key] = understand(node, answer) if answer else None
    if learned.get(key) is None:
        node.note(f"no French is known for the {category} '{key[1]}'")
    return learned.get(key)


def _ask(node, question):
    answer = node.ask(question)
    return answer and answer.strip().lower()


def _noun_from(node, answer):
    article, word = _ARTICLE.fullmatch(answer).groups("")
    article = article.strip()
    if not word:
        return None
    if article in ("le", "la"):  # had the word allowed elision, the answer would show it
        word = Unlinked(word)
    if article in ("le", "la", "un", "une"):
        return Noun(word, feminine=article in ("la", "une"))
    while gender := _ask(node, "What is its gender (masc or fem)?"):
        if gender[0] in "mf":
            return Noun(word, feminine=gender[0] == "f")
    return None


def _verb_from(node, infinitive):
    if regular := Verb.regular(infinitive):
        return regular
    while answer := _ask(node, "Conjugate it (six forms, from je to ils):"):
        forms = _SUBJECT.sub(" ", answer).replace(",", " ").split()
        if len(forms) == 6:
            return Verb(infinitive, (*forms, forms[0]))
    return None


def _adjective_from(node, answer):
    masculine, _, feminine = " ".join(answer.replace(",", " ").split()).partition(" ")
    regular = Adjective(masculine, feminine, before=masculine in _BEFORE_THE_NOUN)
    return _IRREGULAR_ADJECTIVES.get(masculine, regular) if masculine else None
