"""The packets. To have one active is to expect what its modules deal with."""

from kayparse.marcus import Rules

from .lexicon import features_of

rules = Rules(features_of, goal="S")

first_word = rules.packet("first-word", "group", active=True)
group_start = rules.packet("group-start", "group", active=True)
noun_group = rules.packet("noun-group", "group")
name_group = rules.packet("name", "group")
verb_group = rules.packet("verb-group", "group")

sentence_start = rules.packet("sentence-start", "clause", active=True)
wh_question = rules.packet("wh-question", "clause")
inversion = rules.packet("inversion", "clause")
after_have = rules.packet("after-have", "clause")
sentence_end = rules.packet("sentence-end", "clause")

subject = rules.packet("subject", "clause")
verb = rules.packet("verb", "clause")
objects = rules.packet("objects", "clause")
complements = rules.packet("complements", "clause")
adjuncts = rules.packet("adjuncts", "clause")

after_noun = rules.packet("after-noun", "clause")
after_preposition = rules.packet("after-preposition", "clause")
