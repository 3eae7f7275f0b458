"""The one loop of the simplex, whatever the method."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from exgen.errors import RequestError
from exgen.lp.numbers import ZERO
from exgen.lp.problem import Problem
from exgen.lp.standard import StandardForm, standard_form
from exgen.simplex.method import Method
from exgen.simplex.primal import PRIMAL
from exgen.simplex.rules import Rule, Ties
from exgen.simplex.start import after_phase_one, opening_tableau
from exgen.simplex.tableau import Tableau
from exgen.simplex.trace import Action, Step, Trace
from exgen.text import say

MAX_TRACE_CELLS = 3_000_000
MAX_VALUE_BITS = 3000
_TOO_LARGE = 2**MAX_VALUE_BITS


def solve(
    problem: Problem,
    *,
    rule: Rule = Rule.ANY,
    ties: Ties = Ties.LOWEST_INDEX,
    start_basis: Sequence[str] | None = None,
    keep_bounds: bool = False,
) -> Trace:
    """Solve exactly. With `keep_bounds`, bounds are handled by extended bases instead of rows."""
    assert not problem.integer, "the simplex alone would give the relaxation's optimum"
    return _solved(problem, rule, ties, None if start_basis is None else tuple(start_basis), keep_bounds)


@lru_cache(maxsize=8)
def _solved(
    problem: Problem, rule: Rule, ties: Ties, start_basis: tuple[str, ...] | None, keep_bounds: bool
) -> Trace:
    """A problem is solved to be generated, and at once again to be weighed."""
    form = standard_form(problem, keep_bounds=keep_bounds)
    return Trace(form, tuple(run(opening_tableau(form, start_basis), form, rule, ties)))


def run(
    tableau: Tableau,
    form: StandardForm | None,
    rule: Rule = Rule.ANY,
    ties: Ties = Ties.LOWEST_INDEX,
    method: Method = PRIMAL,
) -> Iterator[Step]:
    """The steps from a tableau to the outcome. If a basis repeats, Bland's rule takes over.

    `form` gives the objective of phase II; without it the run ends with its phase.
    """
    seen: dict[object, int] = {}
    for index in range(MAX_TRACE_CELLS // ((len(tableau.rows) + 1) * len(tableau.names) + 100)):
        if not tableau.is_priced_out():
            yield Step(tableau, Action.PRICE_OUT)
            tableau = tableau.priced_out()
            continue
        repeats = None
        if rule is not Rule.BLAND and (first := seen.setdefault(tableau.position, index)) != index:
            rule, repeats = Rule.BLAND, first
        action, move = method.decide(tableau, rule, ties)
        yield Step(tableau, action, move, rule, repeats)
        if move is not None:
            tableau = _bounded_in_size(tableau.apply(move))
        elif action is Action.END_PHASE_ONE and form:
            tableau = after_phase_one(tableau, form)
        else:
            return
    raise RequestError(say("given.too-many-pivots", limit=MAX_TRACE_CELLS))


def _bounded_in_size(tableau: Tableau) -> Tableau:
    for number in (tableau.value, *tableau.rhs, *tableau.costs):
        if number is not ZERO:
            top, bottom = number.as_integer_ratio()
            if bottom >= _TOO_LARGE or abs(top) >= _TOO_LARGE:
                raise RequestError(say("given.too-many-digits"))
    return tableau
