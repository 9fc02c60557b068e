"""The engine and brute force, side by side on random rule sets."""

import pytest
from brute_force import TooBig
from comparison import context_free_disagreements, disagreements, disagreements_near_the_start
from context_free import random_context_free_case
from generate import FLAVOURS, Case, random_case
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


@pytest.mark.parametrize(
    "case",
    [
        Case("$ANY.1 B.2 *$ANY.3 *$ANY.4 = 1 3 2 4\n", "C|B x/A|B B|A B C"),
        Case("ANY.1 *$ANY.2 = F\n*ANY.1 = 1\nF.1 F.2 F.3 = 3 1 2\n", "x/C C y/C|B"),
    ],
)
def test_variables_that_copy_their_own_output_meet_no_limit(case):
    assert next(disagreements(case), None) is None
