"""A problem and its dual, and how both are written."""

from dataclasses import dataclass, replace
from functools import lru_cache

from exgen.document import maths
from exgen.document.blocks import Block, Document, paragraph
from exgen.document.programs import bounds_note, fits_a_page, posed, program, written_out
from exgen.errors import InputError
from exgen.exercise import Exercise
from exgen.lp.dual import dual_of, with_bounds_as_rows
from exgen.lp.problem import Problem, Relation
from exgen.text import Inline, Math, joined, say


@dataclass(frozen=True, slots=True)
class Side:
    """One of the two problems, with the letters of its variables and of its objective."""

    problem: Problem
    name: str
    letter: str
    objective: str
    key: str
    """What submissions and `data` call its variables, whatever letter the course gives them."""

    @property
    def size(self) -> int:
        return len(self.problem.objective)

    @property
    def symbols(self) -> list[str]:
        return [maths.variable(f"{self.letter}{j}") for j in range(1, self.size + 1)]

    @property
    def variables(self) -> list[Math]:
        return [Math(symbol) for symbol in self.symbols]

    @property
    def vector(self) -> Math:
        return Math(self.letter)

    def with_problem(self, problem: Problem) -> "Side":
        return replace(self, problem=problem)

    def objective_function(self) -> Math:
        return Math(maths.linear(self.problem.objective, self.symbols, self.problem.constant))

    def sign(self, variable: int) -> Inline:
        return bounds_note([self.problem.bounds[variable]], [self.symbols[variable]])

    def constraint(self, index: int) -> Math:
        return written_out(self.problem.constraints[index], self.symbols)

    def program(self) -> Block:
        return program(self.problem, self.symbols, self.objective)

    def in_one_line(self) -> Inline:
        problem = self.problem
        objective = self.objective_function().tex
        rows = map(self.constraint, range(len(problem.constraints)))
        signs = bounds_note(problem.bounds, self.symbols)
        return joined((Math(rf"\{problem.sense}\ {objective}"), *rows, signs), "; ")


def dual_side(problem: Problem, letter: str = "y") -> Side:
    return Side(problem, "D", letter, "w", "y")


@dataclass(frozen=True, slots=True)
class Pair:
    primal: Side
    dual: Side

    @property
    def equations(self) -> list[int]:
        """The primal's, by position."""
        return [i for i, row in enumerate(self.primal.problem.constraints) if row.relation is Relation.EQ]

    @property
    def is_showable(self) -> bool:
        problems = self.primal.problem, self.dual.problem
        return all(fits_a_page([problem.objective, *problem.matrix]) for problem in problems)


@lru_cache(maxsize=32)
def pair_of(problem: Problem, letter: str = "y") -> Pair:
    """Bounds other than signs become rows of the primal, so that each has its dual variable."""
    primal = with_bounds_as_rows(problem)
    if not primal.constraints:
        raise InputError(say("given.no-constraint"))
    return Pair(Side(primal, "P", "x", "z", "x"), dual_side(dual_of(primal), letter))


def pair_in(exercise: Exercise) -> Pair:
    """With the letter that the exercise's course gives to the dual variables."""
    return pair_of(exercise.problem, exercise.style.dual_letter)


def statement_of(exercise: Exercise, task: Inline) -> Document:
    """The primal, the request for its dual, and the task."""
    problem, primal = exercise.problem, pair_of(exercise.problem).primal.problem
    asked = paragraph(_the_dual(exercise), task)
    if len(primal.constraints) == len(problem.constraints) or exercise.builds_on.dual:
        return [*posed(problem, is_named=True), asked]
    rewritten = paragraph(say("dual.bounds-as-rows"))
    if not exercise.part:
        return [*posed(replace(primal, names=problem.names), is_named=True), rewritten, asked]
    return [
        *posed(problem, is_named=True),
        asked,
        rewritten,
        *[program(primal)] * (not exercise.builds_on.model),
    ]


def _the_dual(exercise: Exercise) -> Inline:
    """The sentence that asks for it, unless an earlier part did."""
    letter = exercise.builds_on.dual
    return (
        say("dual.earlier", letter=letter) if letter else say("dual.write", y=pair_in(exercise).dual.vector)
    )
