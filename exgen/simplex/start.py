"""The first tableau of a run, and the first one of phase II."""

from collections.abc import Sequence

from exgen.errors import InputError
from exgen.lp.numbers import ZERO, dot
from exgen.lp.problem import NONNEGATIVE
from exgen.lp.standard import StandardForm
from exgen.simplex.tableau import Tableau
from exgen.text import say

NO_VARIABLE = -1


def bare_tableau(form: StandardForm) -> Tableau:
    """The standard form as a table, with every variable at its lower bound and no basis yet."""
    bounds, rhs = form.bounds, form.rhs
    if bounds.count(NONNEGATIVE) < len(bounds):
        lowest = [lower or ZERO for lower, _ in bounds]
        rhs = tuple(b - dot(row, lowest) for row, b in zip(form.rows, rhs, strict=True))
    return Tableau(form.names, (NO_VARIABLE,) * len(rhs), form.rows, rhs, form.costs, form.constant, bounds)


def ready_variable(bare: Tableau, row: int, preferred: Sequence[int]) -> int | None:
    """A variable that can be basic in `row` as it stands: a unit column, within its bounds."""
    for j in preferred:
        if (
            (a := bare.rows[row][j]) is not ZERO
            and a.as_integer_ratio() == (1, 1)
            and sum(map(bool, bare.column(j))) == 1
        ):
            lower = bare.bound(j, upper=False)
            if bare.bounds[j].contains(lower + bare.rhs[row] if lower else bare.rhs[row]):
                return j
    return None


def with_basis(bare: Tableau, basis: Sequence[int | None], form: StandardForm) -> Tableau:
    """Make these unit columns basic; a row with None gets an artificial variable."""
    rhs = list(bare.rhs)
    for i, j in enumerate(basis):
        if j is not None and (lower := bare.bounds[j].lower):
            rhs[i] += lower
    variables = tuple([NO_VARIABLE if j is None else j for j in basis])
    seated = Tableau(
        bare.names, variables, bare.rows, tuple(rhs), bare.costs, bare.value, bare.bounds, bare.at_upper
    )
    if uncovered := [i for i, j in enumerate(basis) if j is None]:
        return seated.with_artificials(uncovered)
    return seated.with_objective(form.costs, form.constant, phase=2)


def opening_tableau(form: StandardForm, start_basis: Sequence[str] | None = None) -> Tableau:
    """The first tableau, not yet priced out. Artificials go only in the rows that need one."""
    bare = bare_tableau(form)
    if start_basis is not None:
        return _in_given_basis(form, bare, start_basis)
    slacks_first = range(len(form.columns) - 1, -1, -1)
    return with_basis(bare, [ready_variable(bare, i, slacks_first) for i in range(len(form.rows))], form)


def phase_two(tableau: Tableau, form: StandardForm) -> Tableau:
    """The rows that phase I ended with, under the problem's own objective."""
    return tableau.with_objective(form.costs, form.constant, phase=2)


def after_phase_one(tableau: Tableau, form: StandardForm) -> Tableau:
    """The first tableau of phase II. The row of an artificial that is still basic is redundant, and goes."""
    needed = [i for i, variable in enumerate(tableau.basis) if variable < tableau.width]
    return phase_two(tableau.with_rows(needed).without_artificials(), form)


def _in_given_basis(form: StandardForm, bare: Tableau, names: Sequence[str]) -> Tableau:
    listed = ", ".join(names)
    for name in names:
        if name not in form.names:
            raise InputError(
                say("given.no-such-variable", key="start_basis", name=repr(name), names=", ".join(form.names))
            )
    if len(names) != len(form.rows):
        raise InputError(say("given.basis-size", rows=len(form.rows), listed=len(names)))
    scaffold = bare.with_artificials(range(len(form.rows)))
    tableau = scaffold.in_basis([form.names.index(name) for name in names])
    if tableau is None:
        raise InputError(say("given.dependent-columns", key="start_basis", names=listed))
    if not tableau.is_feasible():
        raise InputError(say("given.infeasible-start", names=listed))
    return phase_two(tableau.without_artificials(), form)
