"""The group level: noun groups up to the head noun, and verb groups up to the main verb.

A word whose class only the clause level can tell goes up as it is: "to", "that", an auxiliary
with no verb after it, and an undecided word such as "books", which is both `ng` and `vg`.
"""

from kayparse.marcus import Node, Situation

from .diagnostics import FORMS, NOUN_FEATURES, forms_after
from .packets import first_word, group_start, name_group, noun_group, verb_group

_OPENS_NOUN_GROUP = "det pronoun name title number possessive capital adj noun-first"
_NUMBERS = {"takes-singular": "singular", "takes-mass": "mass", "takes-plural": "plural"}


def _is_noun(word: Node, after: Node) -> bool:
    """Whether a word is a noun here, even if it can be a verb."""
    if not word.has("verb"):
        return word.has("noun")
    if word.has("noun") and not word.has_any("noun-first guessed"):
        return after.has_any("stop end")
    return word.has("noun") and not after.has_any("det pronoun name")


def _noun_follows(s: Situation) -> bool:
    """Whether the word in hand has the rest of a noun group after it."""
    if s[1].has("noun-first") and (s[0].has("first") or not s[0].has_any("pronoun that")):
        return True
    return _is_noun(s[1], s[2]) or (s[1].has_any("adj degree number") and not s[1].has("dating"))


@first_word.module(priority=100)
def mark_first_word(s: Situation) -> None:
    s[0].add("first")
    s.deactivate(first_word)


@group_start.module(priority=-10)
def pass_word_up(s: Situation) -> None:
    s.attach(s[0])


# Noun groups


@group_start.module("dating", "time", priority=9)
def time_phrase(s: Situation) -> None:
    s.open("ADV", features="adverb")
    s.attach(s[0], "DET" if s[0].has("det") else "ADJ" if s[0].has("adj") else "ADV")
    s.attach(s[1], "N")
    s.close()


@group_start.module("det", "time", "ago", priority=9)
@group_start.module("number", "time", "ago", priority=9)
def time_ago(s: Situation) -> None:
    s.open("ADV", features="adverb")
    for word, label in zip(s, ["DET" if s[0].has("det") else "NUM", "N", "ADV"], strict=True):
        s.attach(word, label)
    s.close()


def _is_name(s: Situation) -> bool:
    word = s[0]
    if not word.has("first"):
        is_adjective = word.has("adj") and not word.has("guessed") and _is_noun(s[1], s[2])
        return word.has_any("name capital") and not is_adjective
    if word.has("guessed adj") and s[1].has("noun") and not s[1].has_any("verb capital"):
        return False  # "Grumpy men left."
    if word.has("capital") and not word.has_any("plural mass") and s[1].has("with-singular"):
        return word.has("name") or not s[1].has("noun-first")  # "Baker left."
    if word.has("name verb"):  # "Will John read?" and "Mark the books."
        return not s[1].has_any(_OPENS_NOUN_GROUP) or (s[1].has("capital") and not word.has("aux"))
    return word.has("name")


@group_start.module("title", priority=8)
@group_start.module(pretest=lambda s: _is_name(s) and not s[0].has("possessive"), priority=8)
def start_name(s: Situation) -> None:
    s.open("NG", name_group)
    s.node["last"] = s.attach(s[0], "NAME", head=True)
    if s[0].has("title") and s[1].has("period"):
        s.attach(s[1], "STOP")


def _is_surname(s: Situation) -> bool:
    """Tells "John Smith left" from "told John Mary left"."""
    return s.node["last"].has("title") or not s[0].has("first-name")


@name_group.module("capital", pretest=_is_surname)
def surname(s: Situation) -> None:
    s.node["last"] = s.attach(s[0], "NAME", head=True)


@name_group.module("possessive capital", pretest=_is_surname, priority=1)
@name_group.module("clitic")
def possessive_name(s: Situation) -> None:
    s.attach(s[0], "POSS")
    s.node["determiners"] = []
    s.deactivate(name_group)
    s.activate(noun_group)


@name_group.module(priority=-1)
def end_name(s: Situation) -> None:
    s.node.add("ng name singular animate")
    if s.node["last"].has("first name plural"):
        s.node.add("plural")
    s.close()


def _is_determiner(s: Situation) -> bool:
    word = s[0]
    if word.has("wh") and not word.has("first"):
        return False
    if word.has("that"):  # "that boy", but "the books that boys read"
        noun = s[2] if s[1].has("adj") else s[1]
        return _noun_follows(s) and noun.has("singular")
    if word.has("predet") and s[1].has_any("det possessive"):
        return True
    return not word.has_any("alone pronoun") or _noun_follows(s)


@group_start.module("det", pretest=_is_determiner, priority=7)
def determiner(s: Situation) -> None:
    s.open("NG", noun_group, features="wh" if s[0].has("wh") else "")
    both = s[0].has("predet") and s[1].has("det")
    s.node["determiners"] = [s.attach(word, "DET") for word in ([s[0], s[1]] if both else [s[0]])]


@group_start.module("possessive", priority=6)
@group_start.module("degree", "adj", "noun", priority=6)
@group_start.module("number", pretest=_noun_follows, priority=6)
@group_start.module("adj", pretest=_noun_follows, priority=6)
@group_start.module("noun", pretest=lambda s: not s[0].has_any("verb adj"), priority=1)
def bare_noun_group(s: Situation) -> None:
    s.open("NG", noun_group)


def _stands_alone(s: Situation) -> bool:
    if s[0].has("first"):
        return True
    if s[0].has("that"):
        return s[1].has_any("stop end prep")
    return not s[0].has("wh")


@group_start.module("pronoun", pretest=_stands_alone, priority=3)
@group_start.module("alone", pretest=_stands_alone, priority=3)
def pronoun(s: Situation) -> None:
    word = s[0]
    group = s.open("NG", features=word.features & NOUN_FEATURES | {"ng", "pronoun"})
    if not word.has("pronoun"):  # "all", "this": its number is that of the nouns it could take
        group.add("singular" if word.has_any("takes-singular takes-mass") else "")
        group.add("plural" if word.has("takes-plural") else "")
    s.attach(word, "PRON")
    s.close()


@group_start.module("noun verb", pretest=lambda s: s[0].has_any("plural mass"), priority=2)
def undecided_word(s: Situation) -> None:
    s[0].add("ng vg undecided")
    s.attach(s[0])


def _is_adjective(s: Situation) -> bool:
    """Tells "is warm" from "warm them"."""
    return not (s[0].has("verb") and s[1].has_any("det pronoun name possessive"))


@group_start.module("adj", pretest=_is_adjective)
@group_start.module("degree", "adj")
def adjective_group(s: Situation) -> None:
    s.open("AG", features="adjective")
    if s[0].has("degree"):
        s.attach(s[0], "ADV")
    s.attach(s[1] if s[0].has("degree") else s[0], "ADJ", head=True)
    s.close()


def _is_modifier(s: Situation) -> bool:
    if s[0].has("noun"):
        return s[0].has("guessed") and _unknown_word_modifies(s)
    return s[0].has("adj") or (s[0].has_any("en ing name") and s[1].has_any("noun adj"))


def _unknown_word_modifies(s: Situation) -> bool:
    """True in "the spry boys" and "the grumpy cooks", and false in "the urchin cooks"."""
    word, following = s[0], s[1]
    if word.has_any("plural animate") or following.has("capital"):
        return False
    if not following.has("verb"):
        return following.has_any("noun adj")
    # The next word can be a verb, so the one after it decides, or else the shape of this one.
    if not following.has_any("noun adj") or s[2].has("accusative"):
        return False
    if following.has("infinitive") and not following.has("guessed") and s[2].has("to"):
        return False  # "the sentry plans to read"
    if following.has_any("singular guessed") and s[2].has("finite") and not s[2].has("noun"):
        return True  # "the spry urchin gave"
    if word.has("adj"):
        return following.has_any("noun-first adj guessed")
    return following.has("singular animate")


@noun_group.module(pretest=_is_modifier, priority=3)
def adjective(s: Situation) -> None:
    s.attach(s[0], "ADJ")


@noun_group.module("degree", "adj", priority=3)
@noun_group.module("adverb preverbal", "adj", priority=3)
def degree_word(s: Situation) -> None:
    s.attach(s[0], "ADV")


@noun_group.module("number", priority=3)
def number(s: Situation) -> None:
    earlier = [] if s[0].word == "few" else s.node["determiners"] or []  # "a few books"
    s.node["determiners"] = [*earlier[-2:], s.attach(s[0], "NUM")]


@noun_group.module("possessive", priority=4)
@noun_group.module("noun", "clitic", priority=4)
def possessor(s: Situation) -> None:
    s.node["determiners"] = []  # those so far were the possessor's
    if s[0].has("possessive"):
        s.attach(s[0], "POSS")
    else:
        s.attach(s[0], "N")
        s.attach(s[1], "POSS")


def _is_compound(s: Situation) -> bool:
    """One group is "the library book", but "gave the boy books" has two."""
    if s[1].has("capital") or not s[1].has("noun-first") or s[0].has("plural"):
        return False
    if s[1].has_any("plural mass"):
        return s[0].has("modifier") and _is_noun(s[1], s[2])
    if s[1].has("verb"):  # "Did the horse race?"
        return not (
            s[0].has_any("animate guessed") or s[2].has_any(f"{_OPENS_NOUN_GROUP} to query")
        )
    return True


@noun_group.module("noun", "noun", pretest=_is_compound, priority=2)
def compound(s: Situation) -> None:
    s.attach(s[0], "N")


@noun_group.module("guessed adverb", pretest=lambda s: not s[0].has("noun"), priority=-1)
def not_an_adverb(s: Situation) -> None:
    """After a determiner, an unknown word in -ly is like "burly" or like "family"."""
    s[0].add("adj noun singular")


@noun_group.module("noun")
@noun_group.module("name")
def head_noun(s: Situation) -> None:
    noun, group = s[0], s.node
    numbers = {number for number in _NUMBERS.values() if noun.has(number)}
    if group["determiners"] is None:
        numbers.discard("singular")
        if not numbers:
            s.fail(f"'{noun.word}' needs a determiner")
    for word in group["determiners"] or []:
        numbers &= {number for feature, number in _NUMBERS.items() if word.has(feature)}
        if not numbers:
            s.fail(f"'{word.word}' does not agree with '{noun.word}'")
    group.add({"ng", *("plural" if number == "plural" else "singular" for number in numbers)})
    group.add(noun.features & {"animate"})
    s.attach(noun, "N", head=True)
    s.close()


# Verb groups


def _verb_follows(s: Situation) -> bool:
    """Whether the auxiliary in hand has its verb after it, perhaps behind an adverb."""
    if s[0].has("first") and not (s[0].has("do") and (s[0].has("negative") or s[1].has("not"))):
        return False
    if s[1].has("not") and s[2].has("adverb preverbal"):
        return True
    word = s[2] if s[1].has("preverbal") else s[1]
    return word.has("verb") and word.has_any(forms_after(s[0])) and not word.has("capital")


def _is_lone_auxiliary(s: Situation) -> bool:
    return not s[1].has("not") and not _verb_follows(s)


@group_start.module("aux", pretest=_is_lone_auxiliary, priority=5)
def lone_auxiliary(s: Situation) -> None:
    s[0].add("vg")
    s.attach(s[0])


@group_start.module("not", "to", priority=5)
def negated_infinitive_marker(s: Situation) -> None:
    s.open("TO", features="to")
    s.attach(s[0], "ADV")
    s.attach(s[1], "TO")
    s.close()


def _opens_verb_group(s: Situation) -> bool:
    return not s[0].has("first") and not s[1].has_any("noun-first capital")


@group_start.module("verb")
@group_start.module("preverbal", "verb", pretest=_opens_verb_group, priority=4)
def start_verb_group(s: Situation) -> None:
    s.open("VG", verb_group, features="vg")


@verb_group.module("preverbal", priority=2)
def adverb_in_verb_group(s: Situation) -> None:
    if s[0].has("not") and s.node["auxiliary"] is None:
        s.node.add("not-finite")  # "Did John not read?", but never "John not read."
    s.attach(s[0], "ADV")


def _take_verb(s: Situation, label: str) -> None:
    """The group's form is that of its first verb, and each verb fixes the form of the next."""
    word, group, auxiliary = s[0], s.node, s.node["auxiliary"]
    if auxiliary is None:
        group.add(word.features & ({"base", "en", "ing"} if group.has("not-finite") else FORMS))
    elif not word.has_any(forms_after(auxiliary)):
        s.fail(f"'{word.word}' cannot follow '{auxiliary.word}'")
    elif auxiliary.has("be") and not word.has("ing"):
        group.add("passive")
    s.attach(word, label, head=True)


@verb_group.module("aux", pretest=_verb_follows, priority=1)
def auxiliary(s: Situation) -> None:
    _take_verb(s, "AUX")
    s.node["auxiliary"] = s[0]


@verb_group.module("verb")
def main_verb(s: Situation) -> None:
    inherited = s[0].features - FORMS - NOUN_FEATURES
    s.node.add(inherited if s.node["auxiliary"] is None else inherited - {"aux"})
    _take_verb(s, "AUX" if s[0].has("modal") else "V")
    if s[0].has("aux") and s[1].has("not"):
        s.attach(s[1], "ADV")
    s.close()
