"""Pivot rules: each picks among the legal moves of a tableau."""

from enum import StrEnum

from exgen.simplex.tableau import Move, Tableau


class Rule(StrEnum):
    ANY = "any"
    DANTZIG = "dantzig"
    BLAND = "bland"


class Ties(StrEnum):
    """Which row leaves when ratios tie. Bland's rule always takes the lowest index."""

    LOWEST_INDEX = "lowest-index"
    TOPMOST_ROW = "topmost-row"


def steepest_columns(tableau: Tableau, columns: list[int]) -> list[int]:
    """Those of `columns` that Dantzig's rule may bring in."""
    best = max(map(tableau.gain, columns), default=None)
    return [column for column in columns if tableau.gain(column) == best]


def choose(tableau: Tableau, rule: Rule, ties: Ties = Ties.LOWEST_INDEX) -> Move:
    """The reference move, from a tableau that is neither optimal nor unbounded."""
    improving = tableau.improving_columns()
    enter = improving[0] if rule is Rule.BLAND else max(improving, key=tableau.gain)
    moves = tableau.blocking_moves(enter)
    return (
        moves[0] if ties is Ties.TOPMOST_ROW and rule is not Rule.BLAND else min(moves, key=tableau.leaving)
    )
