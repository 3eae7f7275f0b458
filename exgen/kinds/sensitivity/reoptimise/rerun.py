"""From an exercise's `data` to its changes, and the run of the simplex after each."""

from collections.abc import Sized
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache

from msgspec import Struct, structs

from exgen.document.programs import fits_a_page
from exgen.document.style import Style
from exgen.document.tableaux import Notation
from exgen.errors import InputError
from exgen.exercise import Exercise, Numbers
from exgen.kinds.sensitivity.data import optimal_basis
from exgen.kinds.sensitivity.model import Basis
from exgen.kinds.sensitivity.reoptimise.changes import Change, NewCosts, NewRhs, NewRow, NewVariable
from exgen.lp.problem import Constraint, Problem, Relation
from exgen.simplex.dual import DUAL
from exgen.simplex.method import Method
from exgen.simplex.primal import PRIMAL
from exgen.simplex.rules import Rule
from exgen.simplex.solver import run
from exgen.simplex.tableau import Tableau
from exgen.simplex.trace import Trace
from exgen.text import Inline, say
from exgen.topics.dual_simplex.start import AddedConstraint

MAX_CHANGES = 8


@dataclass(frozen=True)
class Rerun:
    """One change, and the way from the optimal tableau to the new outcome."""

    basis: Basis
    change: Change
    style: Style
    rule: Rule
    is_recomputed: bool = False

    @cached_property
    def start(self) -> Tableau:
        return (self.change.recomputed if self.is_recomputed else self.change.updated)(
            self.basis
        ).priced_out()

    @property
    def method(self) -> Method:
        return DUAL if self.change.is_dual else PRIMAL

    @cached_property
    def trace(self) -> Trace:
        steps = run(self.start, None, self.rule, self.style.ties, self.method)
        return Trace(self.change.form(self.basis), tuple(steps))

    @property
    def notation(self) -> Notation:
        return Notation(self.style, self.trace.form)

    @property
    def variables(self) -> list[Inline]:
        """Those of the changed problem, without the slacks."""
        return [self.notation.variable(j) for j in range(len(self.trace.problem.objective))]


class VariableData(Struct, frozen=True, forbid_unknown_fields=True):
    cost: Fraction
    column: Numbers


class ChangeData(Struct, frozen=True, forbid_unknown_fields=True):
    rhs: Numbers | None = None
    objective: Numbers | None = None
    new_variable: VariableData | None = None
    new_constraint: AddedConstraint | None = None


class ChangesData(Struct, frozen=True):
    changes: tuple[ChangeData, ...] = ()


@lru_cache(maxsize=32)
def reruns_of(exercise: Exercise) -> tuple[Rerun, ...]:
    """InputError names the change that does not fit the problem."""
    stored, basis = exercise.data_as(ChangesData).changes, optimal_basis(exercise)
    if not 0 < len(stored) <= MAX_CHANGES:
        raise InputError(say("reoptimise.errors.count", most=MAX_CHANGES))
    reruns = []
    for index, data in enumerate(stored):
        try:
            reruns.append(Rerun(basis, _change(data, exercise.problem), exercise.style, exercise.rule))
        except InputError as error:
            raise InputError(say("given.at", place=f"data.changes[{index}]", cause=error.message)) from None
    return tuple(reruns)


def _change(data: ChangeData, problem: Problem) -> Change:
    if sum(each is not None for each in structs.astuple(data)) != 1:
        raise InputError(say("reoptimise.errors.one-key", keys=", ".join(data.__struct_fields__)))
    if data.rhs is not None:
        return NewRhs(_other_than(_sized(data.rhs, problem.rhs, "rhs"), problem.rhs))
    if data.objective is not None:
        return NewCosts(
            _other_than(_sized(data.objective, problem.objective, "objective"), problem.objective)
        )
    if variable := data.new_variable:
        return NewVariable(variable.cost, _sized(variable.column, problem.rhs, "column", variable.cost))
    row = data.new_constraint
    if row is None or row.relation is Relation.EQ:
        raise InputError(say("reoptimise.errors.equation"))
    return NewRow(
        Constraint(
            _sized(row.coefficients, problem.objective, "coefficients", row.rhs), row.relation, row.rhs
        )
    )


def _sized(numbers: Numbers, like: Sized, key: str, *beside: Fraction) -> tuple[Fraction, ...]:
    if len(numbers) != len(like):
        raise InputError(say("reoptimise.errors.length", key=key, due=len(like), found=len(numbers)))
    if not fits_a_page([numbers, beside]):
        raise InputError(say("reoptimise.errors.long-number"))
    return tuple(numbers)


def _other_than(new: tuple[Fraction, ...], old: tuple[Fraction, ...]) -> tuple[Fraction, ...]:
    if new == old:
        raise InputError(say("reoptimise.errors.no-change"))
    return new


def places(count: int) -> list[str]:
    """What the paths of each change's slots begin with. A single one is written as for `simplex`."""
    return [""] if count == 1 else [f"changes.{index}." for index in range(count)]
