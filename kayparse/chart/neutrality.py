"""Keeps weights from changing the analyses where a loop is cut.

Just where a loop is cut after its second return depends on the order of work, and weights change
that order. So the set is taken from a chart without weights, and the scores from one that lets
each loop run longer, and so holds all of that set.
"""

from __future__ import annotations

from kayparse.chart.analyses import Analyses
from kayparse.chart.fill import Filled, fill

_MORE_RETURNS = 2


def neutral_to_weights(filled: Filled) -> Filled:
    """A chart whose analyses are those that the same rules have without their weights."""
    board = filled.board
    if not (board.weighted and filled.chart.rewriter.has_cut) or board.stops.incomplete:
        return filled
    limits = board.settings.limits
    settings = board.settings._replace(limits=limits._replace(work=limits.work // 4))
    plain = fill(board.program, filled.lattice, settings._replace(weights=False))
    wanted = Analyses(plain)
    plain.dismantle()
    if wanted.incomplete:
        return filled
    returns = settings.returns + _MORE_RETURNS
    longer = fill(board.program, filled.lattice, settings._replace(returns=returns))
    if longer.board.stops.incomplete:
        longer.dismantle()
        longer = filled
    else:
        filled.dismantle()
        longer.board.stops, longer.board.settings = board.stops, board.settings
    longer.only = longer.board.forest.adopt(wanted.packed[0])
    return longer
