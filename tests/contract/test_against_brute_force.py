"""The engine and brute force, side by side on random rule sets."""

import pytest
from brute_force import TooBig
from comparison import context_free_disagreements, disagreements, disagreements_near_the_start
from context_free import random_context_free_case
from generate import FLAVOURS, random_case
from hypothesis import HealthCheck, Phase, given, note, reject, settings
from hypothesis import strategies as st

randoms = st.randoms(use_true_random=True)


def examples(count):
    return settings(
        max_examples=count,
        derandomize=True,
        deadline=None,
        phases=[Phase.generate],  # a smaller seed gives no smaller case
        suppress_health_check=[HealthCheck.too_slow],
    )


@pytest.mark.parametrize("flavour", [name for name in FLAVOURS if not FLAVOURS[name].endless])
@examples(10)
@given(random=randoms)
def test_same_strings_analyses_and_counts(flavour, random):
    case = random_case(random, FLAVOURS[flavour])
    note(repr(case))
    assert list(disagreements(case)) == []


@pytest.mark.parametrize("flavour", [name for name in FLAVOURS if FLAVOURS[name].endless])
@examples(8)
@given(random=randoms)
def test_short_derivations_are_delivered_even_where_there_is_no_end(flavour, random):
    case = random_case(random, FLAVOURS[flavour])
    note(repr(case))
    assert list(disagreements_near_the_start(case, never_shrinks=flavour == "growth")) == []


@examples(100)
@given(random=randoms)
def test_context_free_files_with_empty_productions_and_unary_cycles(random):
    case = random_context_free_case(random)
    note(repr(case))
    try:
        assert list(context_free_disagreements(case)) == []
    except TooBig:
        reject()
