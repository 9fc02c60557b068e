"""The engine on the conformance cases."""

import pytest
from conformance_cases import CASES

import kayparse


def root(analysis):
    return analysis[1:].replace(")", " ").split()[0]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_engine_reproduces_the_conformance_case(case):
    grammar = kayparse.loads(case["rules"])
    family = grammar.rewrite(case["sentence"])
    assert sorted(" ".join(map(str, string)) for string in family.strings()) == case["strings"]
    assert family.count == len(case["strings"])
    assert family.status != "incomplete"
    for goal in [None, *sorted(set(map(root, case["analyses"])))]:
        wanted = [analysis for analysis in case["analyses"] if goal in (None, root(analysis))]
        result = grammar.parse(case["sentence"], goal=goal)
        assert sorted(map(str, result.trees())) == wanted
        assert result.count == len(wanted)
        assert result.status == ("ok" if wanted else "no-parse")
