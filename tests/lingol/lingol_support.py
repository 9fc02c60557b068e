from types import ModuleType

import kayparse


def grammar_with(rules, *functions, **options):
    module = ModuleType("functions")
    vars(module).update({f"function_{index}": each for index, each in enumerate(functions)})
    return kayparse.loads(rules, functions=module, **options)


def trees(grammar, sentence, goal=None):
    return [str(tree) for tree in grammar.parse(sentence, goal).trees()]


def texts(grammar, sentence):
    return [translation.text for translation in grammar.translations(sentence)]
