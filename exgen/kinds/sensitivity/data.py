"""Between an exercise's `data` and the study that it describes."""

from fractions import Fraction
from functools import lru_cache
from math import floor

from exgen.document.programs import fits_a_page
from exgen.errors import InputError
from exgen.exercise import Exercise
from exgen.kinds.sensitivity.model import Basis, Study
from exgen.lp.numbers import ONE
from exgen.lp.problem import NONNEGATIVE
from exgen.syntax.names import variable_name
from exgen.text import say
from exgen.topics.shown_tableau import ShownBasis, form_of, shown_tableau, with_last_basis


class SensitivityData(ShownBasis, frozen=True, kw_only=True):
    variable: str
    constraint: int
    """Counted from 1."""
    new_cost: Fraction
    new_column: tuple[Fraction, ...]


@lru_cache(maxsize=32)
def study_of(exercise: Exercise) -> Study:
    basis, data, variables = (
        optimal_basis(exercise),
        exercise.data_as(SensitivityData),
        exercise.problem.variables,
    )
    variable, rows = variable_name(data.variable), len(exercise.problem.constraints)
    if variable not in variables:
        raise InputError(say("given.one-of", key="data.variable", choices=", ".join(variables)))
    if not 1 <= data.constraint <= rows:
        raise InputError(say("sensitivity.errors.constraint", rows=rows))
    if len(data.new_column) != rows:
        raise InputError(say("sensitivity.errors.new-column", rows=rows))
    if not all(fits_a_page([[number]]) for number in (data.new_cost, *data.new_column)):
        raise InputError(say("sensitivity.errors.long-number"))
    asked = variables.index(variable), data.constraint - 1, data.new_cost, data.new_column
    earlier = exercise.builds_on
    return Study(basis, *asked, bool(exercise.part), earlier.optimum, bool(earlier.model))


def data_of(study: Study) -> dict[str, object]:
    tableau = study.basis.tableau
    return {
        "basis": [tableau.names[j] for j in tableau.basis],
        "variable": tableau.names[study.variable],
        "constraint": study.row + 1,
        "new_cost": study.new_cost,
        "new_column": study.new_column,
    }


def with_optimal_basis(exercise: Exercise) -> Exercise:
    if any(bounds != NONNEGATIVE for bounds in exercise.problem.bounds):
        raise InputError(say("sensitivity.errors.bounds"))
    return with_last_basis(exercise)


def adopted(exercise: Exercise) -> Exercise:
    exercise = with_optimal_basis(exercise)
    if missing := [key for key in SensitivityData.__struct_fields__ if exercise.data[key].is_blank]:
        defaults = data_of(_plain_study(optimal_basis(exercise)))
        exercise = exercise.with_data(**{key: value for key, value in defaults.items() if key in missing})
    study_of(exercise)
    return exercise


def optimal_basis(exercise: Exercise) -> Basis:
    tableau = shown_tableau(exercise)
    if tableau.unbounded_columns():
        raise InputError(say("sensitivity.errors.unbounded"))
    if not tableau.is_dual_feasible():
        raise InputError(say("sensitivity.errors.not-optimal"))
    return Basis(form_of(exercise.problem), tableau)


def _plain_study(basis: Basis) -> Study:
    """A basic variable, a constraint that has a price, and a new variable that just pays its way."""
    variable = min((j for j in basis.tableau.basis if j < len(basis.problem.objective)), default=0)
    row = next((i for i, price in enumerate(basis.prices) if price), 0)
    sign = basis.problem.sense.sign
    cost = -sign * (floor(-sign * sum(basis.prices)) + 1)
    return Study(basis, variable, row, Fraction(cost), (ONE,) * len(basis.prices))
