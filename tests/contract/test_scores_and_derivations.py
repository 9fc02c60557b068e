"""Best-first order, scores and derivations, on random rule sets."""

import pytest
from brute_force import TooBig
from derivations import ranking_disagreements, with_weights
from generate import FLAVOURS, random_case
from hypothesis import given, note, reject, settings
from hypothesis import strategies as st

GATHER_ALL = "9/8, *ANY.1 = TOP(1)\n"  # makes an analysis of every string


@pytest.mark.parametrize("flavour", [name for name in FLAVOURS if not FLAVOURS[name].endless])
@settings(max_examples=5)
@given(random=st.randoms(use_true_random=True))
def test_each_analysis_has_the_score_and_steps_of_its_best_derivation(flavour, random):
    case = with_weights(random_case(random, FLAVOURS[flavour]), random)
    if random.random() < 0.5:
        case = case._replace(rules=case.rules + GATHER_ALL)
    note(repr(case))
    try:
        assert list(ranking_disagreements(case)) == []
    except TooBig:
        reject()
