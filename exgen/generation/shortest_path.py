"""The fewest pivots that a student can legally take."""

from collections.abc import Iterator

from exgen.lp.problem import Status
from exgen.lp.standard import StandardForm
from exgen.simplex.dual import DUAL, entering_columns, leaving_rows
from exgen.simplex.method import Method
from exgen.simplex.primal import PRIMAL, driving_out, has_positive_artificial, improving
from exgen.simplex.rules import Rule, entering_under, leaving_under
from exgen.simplex.start import phase_two
from exgen.simplex.tableau import Move, Tableau
from exgen.simplex.trace import Trace

MAX_TABLEAUX = 3000


def fewest_pivots(
    first: Tableau,
    form: StandardForm,
    rule: Rule,
    method: Method = PRIMAL,
    most: int = MAX_TABLEAUX,
    needed: frozenset[int] = frozenset(),
) -> int:
    """Over both phases, from `first` to a tableau that shows the outcome; `most`, if it takes no fewer.

    A move from bound to bound counts as one. After MAX_TABLEAUX the search stops, with a lower bound.
    Variables known to be `needed` in every last basis shorten the search, as each takes a pivot.
    """
    level = list(_arrivals(first.priced_out(), form))
    seen = {tableau.position for tableau in level}
    if any(map(method.outcomes, level)):
        return 0
    for pivots in range(1, most):
        level, earlier = [], level
        for before in earlier:
            if pivots - 1 + len(needed.difference(before.basis)) >= most:
                continue
            for tableau in _next_tableaux(before, form, rule, method):
                if tableau.position not in seen:
                    if len(seen) >= MAX_TABLEAUX or (needed <= {*tableau.basis} and method.outcomes(tableau)):
                        return pivots
                    seen.add(tableau.position)
                    level.append(tableau)
        if not level:
            break
    return most


def shortest_run(trace: Trace, rule: Rule, method: Method = PRIMAL, most: int | None = None) -> int:
    """The fewest pivots from where a reference solution starts, if they are fewer than `most`."""
    last = trace.final
    is_unique = trace.status is Status.OPTIMAL and all(last.costs[j] for j in last.nonbasic)
    needed = frozenset(last.basis).difference(last.degenerate_variables()) if is_unique else frozenset()
    return fewest_pivots(trace.steps[0].tableau, trace.form, rule, method, most or trace.pivots, needed)


def _next_tableaux(tableau: Tableau, form: StandardForm, rule: Rule, method: Method) -> Iterator[Tableau]:
    for move in (_dual_moves if method is DUAL else _primal_moves)(tableau, rule):
        after = tableau.apply(move)
        if after.phase == 1 or not has_positive_artificial(after):
            yield from _arrivals(after, form)


def _arrivals(tableau: Tableau, form: StandardForm) -> Iterator[Tableau]:
    """Phase II may start as soon as phase I is at zero, even with an artificial in the basis."""
    if tableau.phase == 1 and not tableau.value:
        yield phase_two(tableau, form).priced_out()
    yield tableau


def _primal_moves(tableau: Tableau, rule: Rule) -> Iterator[Move]:
    """Under any rule, an artificial that ties may leave first."""
    may_return = tableau.phase == 1 and rule is Rule.ANY
    columns = tableau.improving_columns() if may_return else improving(tableau)
    for column in entering_under(rule, tableau, columns):
        yield from leaving_under(rule, tableau, column)
        if rule is Rule.BLAND and tableau.artificials:
            yield from (m for m in tableau.blocking_moves(column) if tableau.leaving(m) >= tableau.width)
    if not has_positive_artificial(tableau):
        yield from driving_out(tableau)


def _dual_moves(tableau: Tableau, rule: Rule) -> Iterator[Move]:
    for row in leaving_rows(rule, tableau):
        for column in entering_columns(tableau, row)[: 1 if rule is Rule.BLAND else None]:
            yield Move(column, row)
