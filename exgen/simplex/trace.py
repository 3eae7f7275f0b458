"""The record of one run of the simplex."""

from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction

from exgen.lp.numbers import Vector
from exgen.lp.problem import Problem, Status
from exgen.lp.standard import StandardForm
from exgen.simplex.rules import Rule
from exgen.simplex.tableau import Move, Tableau


class Action(Enum):
    """What is done with a tableau, or why the run stops there."""

    PRICE_OUT = auto()
    ITERATE = auto()
    DRIVE_OUT = auto()
    """Phase I has reached zero, and a degenerate pivot takes an artificial out of the basis."""
    END_PHASE_ONE = auto()
    """Any artificial that is still basic marks a redundant row, which is dropped."""
    OPTIMAL = auto()
    UNBOUNDED = auto()
    INFEASIBLE = auto()


_OUTCOMES = {Action[status.name]: status for status in Status}


@dataclass(frozen=True, slots=True)
class Step:
    """A tableau and what was done with it. Its legal moves and ratios are the tableau's to tell."""

    tableau: Tableau
    action: Action
    move: Move | None = None
    rule: Rule = Rule.ANY
    """The rule in force, which turns to Bland's once a basis has repeated."""
    repeats: int | None = None
    """The index of the earlier step that had this same basis."""

    def row_operations(self) -> tuple[Fraction, Vector, Fraction] | None:
        """The pivot, and the multiples of the new pivot row to take from each row and from the costs."""
        if self.move is None or self.move.row is None:
            return None
        column = self.tableau.column(self.move.enter)
        return column[self.move.row], column, self.tableau.costs[self.move.enter]


@dataclass(frozen=True, slots=True)
class Trace:
    form: StandardForm
    steps: tuple[Step, ...]

    @property
    def problem(self) -> Problem:
        return self.form.problem

    @property
    def final(self) -> Tableau:
        return self.steps[-1].tableau

    @property
    def status(self) -> Status:
        return _OUTCOMES[self.steps[-1].action]

    @property
    def pivots(self) -> int:
        """Iterations over both phases; a move from bound to bound is one."""
        return sum(step.move is not None for step in self.steps)

    @property
    def has_phase_one(self) -> bool:
        return self.steps[0].tableau.phase == 1

    @property
    def x(self) -> Vector | None:
        """The optimal point in the problem's own variables."""
        return self.form.original_point(self.final.point()) if self.status is Status.OPTIMAL else None

    @property
    def objective(self) -> Fraction | None:
        """The optimal value in the problem's own sense."""
        return self.form.original_value(self.final.value) if self.status is Status.OPTIMAL else None
