"""The dual simplex: its legal moves, the reference choice among them, and a whole run."""

from collections.abc import Iterator
from fractions import Fraction

from exgen.errors import RequestError
from exgen.simplex.rules import Rule
from exgen.simplex.tableau import Move, Tableau
from exgen.simplex.trace import Action, Step

MAX_RUN_CELLS = 400_000


def negative_rows(tableau: Tableau) -> list[int]:
    """The rows that may leave, by the index of their variable."""
    return sorted((i for i, b in enumerate(tableau.rhs) if b < 0), key=tableau.basis.__getitem__)


def deepest_rows(tableau: Tableau) -> list[int]:
    """Those with the most negative right-hand side."""
    return [i for i in negative_rows(tableau) if tableau.rhs[i] == min(tableau.rhs)]


def dual_ratios(tableau: Tableau, row: int) -> dict[int, Fraction]:
    """For each column with a negative entry in `row`, its reduced cost over the size of that entry."""
    return {j: tableau.costs[j] / -a for j in tableau.nonbasic if (a := tableau.rows[row][j]) < 0}


def entering_columns(tableau: Tableau, row: int) -> list[int]:
    """The columns that attain the least dual ratio."""
    ratios = dual_ratios(tableau, row)
    smallest = min(ratios.values(), default=None)
    return [column for column, ratio in ratios.items() if ratio == smallest]


def impossible_rows(tableau: Tableau) -> list[int]:
    """The rows that equate a sum of nonnegative terms to a negative number."""
    return [i for i in negative_rows(tableau) if not dual_ratios(tableau, i)]


def decide(tableau: Tableau, rule: Rule) -> tuple[Action, Move | None]:
    """The reference choice: every row is tested for infeasibility, and ties go to the lowest index."""
    if not negative_rows(tableau):
        return Action.OPTIMAL, None
    if impossible_rows(tableau):
        return Action.INFEASIBLE, None
    row = (negative_rows if rule is Rule.BLAND else deepest_rows)(tableau)[0]
    return Action.ITERATE, Move(entering_columns(tableau, row)[0], row)


def run(tableau: Tableau, rule: Rule) -> Iterator[Step]:
    """The steps from a dual feasible basis to the outcome. If a basis repeats, Bland's rule takes over."""
    seen: dict[object, int] = {}
    for index in range(MAX_RUN_CELLS // ((len(tableau.rows) + 1) * len(tableau.names) + 100)):
        if not tableau.is_priced_out():
            yield Step(tableau, Action.PRICE_OUT)
            tableau = tableau.priced_out()
            continue
        repeats = None
        if rule is not Rule.BLAND and (first := seen.setdefault(tableau.position, index)) != index:
            rule, repeats = Rule.BLAND, first
        action, move = decide(tableau, rule)
        yield Step(tableau, action, move, rule, repeats)
        if move is None:
            return
        tableau = tableau.apply(move)
    raise RequestError(
        f"the dual simplex takes too many pivots: its tableaux exceed the limit of {MAX_RUN_CELLS} cells"
    )
