"""A tableau with parameters in some cells, and the set that answers each question about it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum

from exgen.simplex.tableau import Tableau
from exgen.topics.ranging.regions import EVERYWHERE, Affine, ValueSet, all_of, any_of

Place = tuple[int | None, int | None]
"""A row and a column. Row None is the objective, column None the right-hand side."""


class Question(StrEnum):
    """Each is about what this tableau shows, so no further pivot can change its answer."""

    FEASIBLE = "feasible"
    OPTIMAL = "optimal"
    UNBOUNDED = "unbounded"
    DEGENERATE = "degenerate"
    OTHER_OPTIMA = "other_optima"


@dataclass(frozen=True, slots=True)
class ParametricTableau:
    """`cells` replace numbers of the tableau. Costs are those of a minimisation, as in any Tableau."""

    tableau: Tableau
    cells: Mapping[Place, Affine]
    is_part: bool = False

    @property
    def axes(self) -> list[int]:
        """The parameters that appear."""
        return sorted({cell.axis for cell in self.cells.values()})

    @property
    def rhs(self) -> list[Affine]:
        return [self.cells.get((i, None), Affine(b)) for i, b in enumerate(self.tableau.rhs)]

    @property
    def costs(self) -> dict[int, Affine]:
        """The reduced costs of the nonbasic variables."""
        return {j: self.cells.get((None, j), Affine(self.tableau.costs[j])) for j in self.tableau.nonbasic}

    def column(self, column: int) -> list[Affine]:
        return [self.cells.get((i, column), Affine(a)) for i, a in enumerate(self.tableau.column(column))]

    def with_cells(self, cells: Mapping[Place, Affine]) -> "ParametricTableau":
        return replace(self, cells={**self.cells, **cells})

    def rhs_all(self, relation: str) -> ValueSet:
        return all_of(b.where(relation) for b in self.rhs)

    def some_rhs_zero(self) -> ValueSet:
        return any_of(b.where("=") for b in self.rhs)

    def no_cost_improves(self) -> ValueSet:
        return all_of(cost.where(">=") for cost in self.costs.values())

    def some_cost(self, relation: str) -> ValueSet:
        return any_of(cost.where(relation) for cost in self.costs.values())

    def unbounded_along(self, column: int) -> ValueSet:
        return self.costs[column].where("<") & all_of(a.where("<=") for a in self.column(column))

    def premise(self, question: Question) -> ValueSet:
        """What a question asks of the right-hand sides' signs."""
        return self.rhs_all(">" if question is Question.OTHER_OPTIMA else ">=")

    def criterion(self, question: Question) -> ValueSet:
        """What a question asks beyond its premise."""
        match question:
            case Question.FEASIBLE:
                return EVERYWHERE
            case Question.OPTIMAL:
                return self.no_cost_improves()
            case Question.UNBOUNDED:
                return any_of(map(self.unbounded_along, self.costs))
            case Question.DEGENERATE:
                return self.some_rhs_zero()
            case Question.OTHER_OPTIMA:
                return self.no_cost_improves() & self.some_cost("=")

    def answer(self, question: Question) -> ValueSet:
        return self.premise(question) & self.criterion(question)

    def answers(self) -> Iterator[ValueSet]:
        return map(self.answer, Question)
