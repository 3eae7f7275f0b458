"""The data that may change, and what each does to an optimal tableau."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import ClassVar

from exgen.kinds.sensitivity.model import Basis
from exgen.lp.linalg import subtract, times_vector
from exgen.lp.numbers import ONE, Vector, dot, negated
from exgen.lp.problem import NONNEGATIVE, Constraint, Problem, with_row
from exgen.lp.standard import StandardForm, standard_form
from exgen.simplex.tableau import Tableau

Misconception = tuple[str, Tableau]
"""A mistake's code, and the update that it gives."""


class Change(ABC):
    """Its numbers are those of the problem as stated."""

    is_dual: ClassVar[bool]
    """Whether it leaves the objective row optimal, so that it is the dual simplex that goes on."""

    @abstractmethod
    def form(self, basis: Basis) -> StandardForm:
        """That of the changed problem."""

    @abstractmethod
    def updated(self, basis: Basis) -> Tableau:
        """The tableau of the same basis, by adding the change to it. It may still have to be priced out."""

    def recomputed(self, basis: Basis) -> Tableau:
        """The same from the new data. Once priced out, it differs only if the tableau has a slip."""
        return self.updated(basis)

    def misconceptions(self, basis: Basis) -> Iterator[Misconception]:
        return iter(())

    @abstractmethod
    def stored(self) -> dict[str, object]: ...


@dataclass(frozen=True)
class NewRhs(Change):
    values: Vector

    is_dual = True

    def form(self, basis: Basis) -> StandardForm:
        rows = (replace(row, rhs=b) for row, b in zip(basis.problem.constraints, self.values, strict=True))
        return standard_form(replace(basis.problem, constraints=tuple(rows)))

    def variation(self, problem: Problem) -> Vector:
        return subtract(self.values, ONE, problem.rhs)

    def updated(self, basis: Basis) -> Tableau:
        return _shifted(basis, self.variation(basis.problem))

    def recomputed(self, basis: Basis) -> Tableau:
        rhs = times_vector(basis.inverse, self.values)
        value = basis.form.constant + basis.problem.sense.sign * dot(basis.basic_costs, rhs)
        return replace(basis.tableau, rhs=rhs, value=value)

    def misconceptions(self, basis: Basis) -> Iterator[Misconception]:
        before, variation = basis.tableau, self.variation(basis.problem)
        yield "update-not-done", before
        yield "update-sign", _shifted(basis, negated(variation))
        for rhs in (self.values, subtract(before.rhs, -ONE, variation)):
            yield "update-raw-column", replace(before, rhs=rhs)

    def stored(self) -> dict[str, object]:
        return {"rhs": self.values}


def _shifted(basis: Basis, variation: Vector) -> Tableau:
    before, gain = basis.tableau, basis.problem.sense.sign * dot(basis.prices, variation)
    rhs = subtract(before.rhs, -ONE, times_vector(basis.inverse, variation))
    return replace(before, rhs=rhs, value=before.value + gain)


@dataclass(frozen=True)
class NewCosts(Change):
    values: Vector

    is_dual = False

    def form(self, basis: Basis) -> StandardForm:
        return standard_form(replace(basis.problem, objective=self.values))

    def updated(self, basis: Basis) -> Tableau:
        return self._moved(basis, 1)

    def _moved(self, basis: Basis, sign: int) -> Tableau:
        variation = subtract(self.form(basis).costs, ONE, basis.form.costs)
        return replace(basis.tableau, costs=subtract(basis.tableau.costs, -sign * ONE, variation))

    def recomputed(self, basis: Basis) -> Tableau:
        return basis.tableau.with_objective(self.form(basis).costs, basis.form.constant, phase=2)

    def misconceptions(self, basis: Basis) -> Iterator[Misconception]:
        before = basis.tableau
        triples = zip(self.form(basis).costs, basis.form.costs, before.costs, strict=True)
        pasted = replace(before, costs=tuple(kept if new == old else new for new, old, kept in triples))
        yield "update-not-done", before
        for code, raw in (("update-sign", self._moved(basis, -1)), ("update-raw-cost", pasted)):
            yield from ((code, raw.priced_out()), (code, raw))

    def stored(self) -> dict[str, object]:
        return {"objective": self.values}


@dataclass(frozen=True)
class NewVariable(Change):
    """Its column follows the problem's own. It is numbered after the slacks, which keep their names."""

    cost: Fraction
    column: Vector

    is_dual = False

    def name(self, basis: Basis) -> str:
        return "n1" if basis.problem.names else f"x{len(basis.tableau.names) + 1}"

    def form(self, basis: Basis) -> StandardForm:
        problem, name = basis.problem, self.name(basis)
        rows = zip(problem.constraints, self.column, strict=True)
        form = standard_form(
            replace(
                problem,
                objective=(*problem.objective, self.cost),
                constraints=tuple(replace(row, coefficients=(*row.coefficients, a)) for row, a in rows),
                bounds=(*problem.bounds, NONNEGATIVE),
                names=problem.names and (*problem.names, name),
            )
        )
        names = zip(form.columns, self._names(basis), strict=True)
        return replace(form, columns=tuple(replace(column, name=name) for column, name in names))

    def _names(self, basis: Basis) -> tuple[str, ...]:
        names, place = basis.tableau.names, len(basis.problem.objective)
        return (*names[:place], self.name(basis), *names[place:])

    def entries(self, basis: Basis) -> Vector:
        return times_vector(basis.inverse, self.column)

    def updated(self, basis: Basis) -> Tableau:
        return self._with_column(basis, self.entries(basis), basis.reduced_cost(self.cost, self.column))

    def _with_column(self, basis: Basis, entries: Sequence[Fraction], cost: Fraction) -> Tableau:
        before, place = basis.tableau, len(basis.problem.objective)
        return replace(
            before,
            names=self._names(basis),
            basis=tuple(j + (j >= place) for j in before.basis),
            rows=tuple((*row[:place], a, *row[place:]) for row, a in zip(before.rows, entries, strict=True)),
            costs=(*before.costs[:place], cost, *before.costs[place:]),
            bounds=(*before.bounds, NONNEGATIVE),
        )

    def misconceptions(self, basis: Basis) -> Iterator[Misconception]:
        entries, reduced = self.entries(basis), basis.reduced_cost(self.cost, self.column)
        yield "update-raw-column", self._with_column(basis, self.column, reduced)
        yield "update-raw-cost", self._with_column(basis, entries, basis.problem.sense.sign * self.cost)
        yield "update-sign", self._with_column(basis, entries, -reduced)

    def stored(self) -> dict[str, object]:
        return {"new_variable": {"cost": self.cost, "column": self.column}}


@dataclass(frozen=True)
class NewRow(Change):
    row: Constraint

    is_dual = True

    def form(self, basis: Basis) -> StandardForm:
        return standard_form(with_row(basis.problem, self.row))

    def updated(self, basis: Basis) -> Tableau:
        entries, rhs = basis.form.inequality(self.row)
        return basis.tableau.with_inequality(entries, rhs, f"x{len(basis.tableau.names) + 1}")

    def stored(self) -> dict[str, object]:
        row = self.row
        return {
            "new_constraint": {
                "coefficients": row.coefficients,
                "relation": row.relation.value,
                "rhs": row.rhs,
            }
        }
