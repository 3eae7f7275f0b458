"""The simplex method, in two phases, with or without bounds on the variables."""

from collections.abc import Iterator, Sequence

from exgen.errors import RequestError
from exgen.lp.problem import Problem
from exgen.lp.standard import StandardForm, standard_form
from exgen.simplex.rules import Rule, Ties, choose
from exgen.simplex.start import opening_tableau, phase_two
from exgen.simplex.tableau import Move, Tableau
from exgen.simplex.trace import Action, Step, Trace

MAX_TRACE_CELLS = 3_000_000
MAX_VALUE_BITS = 3000


def solve(
    problem: Problem,
    *,
    rule: Rule = Rule.ANY,
    ties: Ties = Ties.LOWEST_INDEX,
    start_basis: Sequence[str] | None = None,
    keep_bounds: bool = False,
) -> Trace:
    """Solve exactly. With `keep_bounds`, bounds are handled by extended bases instead of rows."""
    form = standard_form(problem, keep_bounds=keep_bounds)
    return Trace(form, tuple(run(opening_tableau(form, start_basis), form, rule, ties)))


def run(
    tableau: Tableau, form: StandardForm, rule: Rule = Rule.ANY, ties: Ties = Ties.LOWEST_INDEX
) -> Iterator[Step]:
    """The steps from any feasible tableau of `form` to the outcome."""
    seen: dict[object, int] = {}
    for index in range(MAX_TRACE_CELLS // ((len(tableau.rows) + 1) * len(tableau.names) + 100)):
        if not tableau.is_priced_out():
            yield Step(tableau, Action.PRICE_OUT)
            tableau = tableau.priced_out()
            continue
        repeats = None
        if rule is not Rule.BLAND and (first := seen.setdefault(tableau.position, index)) != index:
            rule, repeats = Rule.BLAND, first
        action, move = decide(tableau, rule, ties)
        yield Step(tableau, action, move, rule, repeats)
        if move is not None:
            tableau = _bounded_in_size(tableau.apply(move))
        elif action is Action.END_PHASE_ONE:
            needed = [i for i, variable in enumerate(tableau.basis) if variable < tableau.width]
            tableau = phase_two(tableau.with_rows(needed).without_artificials(), form)
        else:
            return
    raise RequestError(
        f"the solution takes too many pivots: its tableaux exceed the limit of {MAX_TRACE_CELLS} cells"
    )


def decide(tableau: Tableau, rule: Rule, ties: Ties) -> tuple[Action, Move | None]:
    """What the reference solution does with a tableau in canonical form."""
    if tableau.phase == 1 and not tableau.value:
        move = next(driving_out(tableau), None)
        return (Action.DRIVE_OUT if move else Action.END_PHASE_ONE), move
    if tableau.is_dual_feasible():
        return (Action.INFEASIBLE if tableau.phase == 1 else Action.OPTIMAL), None
    if tableau.unbounded_columns():
        return Action.UNBOUNDED, None
    return Action.ITERATE, choose(tableau, rule, ties)


def driving_out(tableau: Tableau) -> Iterator[Move]:
    """The degenerate pivots that take an artificial variable, basic at zero, out of the basis."""
    for i, variable in enumerate(tableau.basis):
        if variable >= tableau.width and not tableau.rhs[i]:
            yield from (Move(j, i) for j in range(tableau.width) if tableau.rows[i][j])


def _bounded_in_size(tableau: Tableau) -> Tableau:
    for number in (tableau.value, *tableau.rhs, *tableau.costs):
        if max(abs(number.numerator), number.denominator).bit_length() > MAX_VALUE_BITS:
            raise RequestError("the exact numbers of this problem grow beyond 900 digits: round its data")
    return tableau
