"""Where loops are cut, and what is said of it, on random rule sets."""

from loops import (
    blind_loop_disagreements,
    goal_disagreements,
    other_loop_disagreements,
    random_blind_loops,
    random_other_loops,
)
from sampling import assert_none, at_two_scales


@at_two_scales
def test_a_blind_loop_of_one_symbol_rules_is_cut_at_its_first_return_with_a_note(scale):
    assert_none(blind_loop_disagreements, random_blind_loops, 80 * scale)


@at_two_scales
def test_any_other_loop_goes_round_once_and_is_never_cut_silently(scale):
    assert_none(other_loop_disagreements, random_other_loops, 80 * scale)


@at_two_scales
def test_the_goal_filter_changes_no_analysis_where_loops_are_cut(scale):
    assert_none(goal_disagreements, random_other_loops, 80 * scale)
