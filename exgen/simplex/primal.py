"""The primal simplex, in two phases, with or without bounds on the variables."""

from collections.abc import Iterator

from exgen.lp.problem import Status
from exgen.simplex.method import Method
from exgen.simplex.rules import Rule, Ties, choose_among
from exgen.simplex.tableau import Move, Tableau
from exgen.simplex.trace import Action


def driving_out(tableau: Tableau) -> Iterator[Move]:
    """The degenerate pivots that take an artificial variable, basic at zero, out of the basis."""
    width = tableau.width
    for i, variable in enumerate(tableau.basis):
        if variable >= width and not tableau.rhs[i]:
            yield from (Move(j, i) for j in range(width) if tableau.rows[i][j])


def has_positive_artificial(tableau: Tableau) -> bool:
    return any(b for j, b in zip(tableau.basis, tableau.rhs, strict=True) if j >= tableau.width)


def has_reached_zero(tableau: Tableau) -> bool:
    """Whether phase I has found a feasible point, by its corner or by its artificials."""
    return not tableau.value or not has_positive_artificial(tableau)


def drives_out(tableau: Tableau, move: Move) -> bool:
    """An artificial at zero may leave on a pivot of either sign, at any time: the point does not move."""
    if move.row is None or tableau.basis[move.row] < tableau.width or not tableau.rows[move.row][move.enter]:
        return False
    return is_time_to_drive_out(tableau) or move in driving_out(tableau)


def is_time_to_drive_out(tableau: Tableau) -> bool:
    return tableau.phase == 2 or has_reached_zero(tableau)


def improving(tableau: Tableau) -> list[int]:
    """An artificial that has left the basis need never be considered again."""
    return [j for j in tableau.improving_columns() if j < tableau.width]


def unbounded(tableau: Tableau) -> list[int]:
    """An artificial left basic in phase II must not grow, so its row limits any column that it depends on."""
    held = [row for j, row in zip(tableau.basis, tableau.rows, strict=True) if j >= tableau.width]
    return [
        j
        for j in tableau.unbounded_columns()
        if j < tableau.width and not (tableau.phase == 2 and any(row[j] for row in held))
    ]


class Primal(Method):
    def passes_through(self, tableau: Tableau) -> bool:
        return tableau.is_feasible()

    def legal_moves(self, tableau: Tableau) -> list[Move]:
        return [*tableau.legal_moves(), *driving_out(tableau)]

    def allows(self, tableau: Tableau, move: Move) -> bool:
        is_legal = tableau.gain(move.enter).numerator > 0 and move in tableau.blocking_moves(move.enter)
        return is_legal or drives_out(tableau, move)

    def decide(self, tableau: Tableau, rule: Rule, ties: Ties) -> tuple[Action, Move | None]:
        if tableau.phase == 1 and not tableau.value:
            move = next(driving_out(tableau), None)
            return (Action.DRIVE_OUT if move else Action.END_PHASE_ONE), move
        if not (columns := tableau.improving_columns()):
            return (Action.INFEASIBLE if tableau.phase == 1 else Action.OPTIMAL), None
        if not all(map(tableau.is_blocked, columns)):
            return Action.UNBOUNDED, None
        return Action.ITERATE, choose_among(columns, tableau, rule, ties)

    def shows(self, tableau: Tableau, status: Status) -> bool:
        if status is Status.UNBOUNDED:
            return bool(unbounded(tableau))
        if status is Status.INFEASIBLE:
            return tableau.phase == 1 and bool(tableau.value) and not improving(tableau)
        return tableau.phase == 2 and not improving(tableau)


PRIMAL = Primal()
"""It serves extended bases too: a tableau's ratio test already heeds its bounds."""
