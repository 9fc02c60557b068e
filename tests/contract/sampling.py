"""Runs a check on seeded random cases: a few by default, and more among the slow tests."""

import pytest
from brute_force import TooBig
from hypothesis import Phase, given, note, reject, seed, settings
from hypothesis import strategies as st

at_two_scales = pytest.mark.parametrize(
    "scale", [pytest.param(1, id="few"), pytest.param(5, id="many", marks=pytest.mark.slow)]
)


def assert_none(disagreements, draw_case, examples):
    """`draw_case` takes a `random.Random`; `disagreements` takes the case that it gives."""

    @seed(1967)
    @settings(max_examples=examples, phases=[Phase.generate])  # a smaller seed is no smaller case
    @given(random=st.randoms(use_true_random=True))
    def check(random):
        case = draw_case(random)
        note(repr(case))
        try:
            found = list(disagreements(case))
        except TooBig:
            reject()
        assert not found, "\n".join(found)

    check()
