"""The bundled translator, beyond corpora/french.suite. The French here is model-labelled."""

import itertools

import pytest

import kayparse

SUBJECTS = {"I": "je", "you": "tu", "she": "elle", "we": "nous", "the girls": "les filles"}
VERBS = {
    "love": "aime aimes aime aimons aiment",
    "have": "ai as a avons ont",
    "want": "veux veux veut voulons veulent",
    "prefer": "préfère préfères préfère préférons préfèrent",
    "hunt": "chasse chasses chasse chassons chassent",
    "hit": "frappe frappes frappe frappons frappent",
    "climb": "monte montes monte montons montent",
    "give": "donne donnes donne donnons donnent",
}
OBJECTS = {  # what goes before the verb, and after it
    "me": ("me", ""),
    "her": ("la", ""),
    "them": ("les", ""),
    "the uncle": ("", "l'oncle"),
    "his beautiful red tables": ("", "ses belles tables rouges"),
}


@pytest.fixture(scope="module")
def french():
    return kayparse.load("french")


def written(*words):
    text = " ".join(filter(None, words))
    for word in ("je", "ne", "me", "la", "que"):
        for vowel in "ae":
            text = f" {text}".replace(f" {word} {vowel}", f" {word[:-1]}'{vowel}")[1:]
    for word in ("ne", "me", "la"):
        text = text.replace(f" {word} o", f" {word[:-1]}'o")
    return text[0].upper() + text[1:]


@pytest.mark.parametrize("verb", VERBS)
def test_every_person_with_every_object(french, verb):
    persons = zip(SUBJECTS.items(), VERBS[verb].split(), strict=True)
    for ((subject, sujet), form), (thing, (before, after)) in itertools.product(
        persons, OBJECTS.items()
    ):
        do = "does" if subject == "she" else "do"
        finite = verb if subject != "she" else "has" if verb == "have" else verb + "s"
        cases = {
            f"{subject} {finite} {thing}.": written(sujet, before, form, after) + ".",
            f"{subject} {do}n't {verb} {thing}": written(sujet, "ne", before, form, "pas", after),
            f"{do} {subject} {verb} {thing}?": written(
                "est-ce que", sujet, before, form, after, "?"
            ),
        }
        assert {english: french.translate(english).text for english in cases} == cases


@pytest.mark.parametrize(
    ("sentence", "answers", "translation"),
    [
        ("The horses love us.", ["LE CHEVAL"], "Les chevaux nous aiment."),
        (
            "I have the cow of my friend.",
            ["la vache", "l'amie", "fem"],
            "J'ai la vache de mon amie.",
        ),
        (
            "I love the owl of the man.",
            ["le hibou", "l’homme", "?", "m"],
            "J'aime le hibou de l'homme.",
        ),
        ("This beautiful tree is red.", ["un arbre"], "Ce bel arbre est rouge."),
        ("We eat apples.", ["manger", "pomme", "f"], "Nous mangeons des pommes."),
        ("She calls him.", ["appeler"], "Elle l'appelle."),
        ("She buys it.", ["acheter"], "Elle l'achète."),
        ("They see me.", ["voir", "vois", "vois vois voit voyons voyez voient"], "Ils me voient."),
        ("I want green tables.", ["vert"], "Je veux des tables vertes."),
        ("I love the old uncle.", ["vieux"], "J'aime le vieil oncle."),
        ("I love the new uncle.", ["nouveau"], "J'aime le nouvel oncle."),
        ("The girls are sweet.", ["doux douce"], "Les filles sont douces."),
        ("The boat loves the boats.", [""], "Le boat aime les boats."),
    ],
)
def test_it_asks_once_for_what_it_lacks(sentence, answers, translation):
    french, left = kayparse.load("french"), list(answers)
    for _ in range(2):
        assert french.translate(sentence, ask=lambda question: left.pop(0)).text == translation
    assert left == []


@pytest.mark.parametrize(
    ("sentence", "unknown"),
    [
        ("The soldier sends them a letter.", ["noun 'soldier'", "verb 'send'", "noun 'letter'"]),
        ("The girl watches the cities.", ["verb 'watch'", "noun 'city'"]),
        (
            "The horse eats green apples.",
            ["noun 'horse'", "verb 'eat'", "noun 'apple'", "adjective 'green'"],
        ),
        ("I want the glass.", ["noun 'glass'"]),
        ("James loves me.", []),
    ],
)
def test_syntax_gives_an_unknown_word_its_category(french, sentence, unknown):
    notes = french.translate(sentence).notes
    assert notes == [f"no French is known for the {each}" for each in unknown]
