"""What a kind does as one of several parts on one problem."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import TYPE_CHECKING, ClassVar

from exgen.document.blocks import Document
from exgen.document.programs import legend, posed, program
from exgen.document.work import Work
from exgen.exercise import Exercise
from exgen.generation.request import Request
from exgen.grading.marks import Finding, Marks, Results
from exgen.grading.rubric import Rubric
from exgen.lp.problem import Problem
from exgen.text import say

if TYPE_CHECKING:
    from exgen.generation.stream import Stream
    from exgen.kind import Kind


class Result(StrEnum):
    """What one part finds and another may need. `BuildsOn` has a key for each."""

    MODEL = "model"
    STANDARD_FORM = "standard_form"
    OPTIMUM = "optimum"
    DUAL = "dual"


@dataclass(frozen=True)
class Role:
    """This one suits a kind that needs nothing but the problem."""

    kind: "Kind"

    finds: ClassVar[tuple[Result, ...]] = ()
    """What the student works out."""
    prints: ClassVar[tuple[Result, ...]] = (Result.MODEL,)
    """What the kind's statement gives away when it stands alone."""
    takes: ClassVar[tuple[Result, ...]] = (Result.MODEL,)
    """What it can take from an earlier part instead."""
    precedence: ClassVar[int] = 0
    """The part with the highest draws the problem: it is the hardest to please."""
    variables: ClassVar[int | None] = None
    """How many the problem must have, if that is fixed."""
    choices: ClassVar[tuple[str, ...]] = ()
    """Its properties that are about the question, not the problem."""
    derived_keys: ClassVar[tuple[str, ...]] = ()
    """The keys of `Exercise.data` that follow from the problem."""

    # Setting

    def found(self, request: Request, earlier: frozenset[Result]) -> tuple[Result, ...]:
        """What it finds when so asked, after parts that have found `earlier`."""
        return self.finds

    def leading(self, exercise: Exercise) -> Exercise:
        """One of its own exercises, with the problem that the other parts will share."""
        return exercise

    def on_problem(self, exercise: Exercise, request: Request, stream: "Stream") -> Exercise:
        """Choose what to ask about a problem that is given. InputError if it does not suit."""
        return self.kind.adopt(exercise)

    def is_worth_asking(self, exercise: Exercise, request: Request) -> bool:
        """Whether a problem that another part has drawn makes a good exercise of this kind."""
        return True

    # Stating

    def opening(self, exercise: Exercise) -> Document:
        """What stands above all the parts, if this is the first."""
        return posed(exercise.problem, is_named=True)

    def question(self, exercise: Exercise) -> Document:
        """The statement without the problem."""
        statement, problem = self.kind.statement(exercise), exercise.problem
        for opening in (posed(problem), posed(problem, is_named=True)):
            if statement[: len(opening)] == opening:
                return statement[len(opening) :]
        return [block for block in statement if block not in (program(problem), *legend(problem))]

    # Following a slip

    def restated(self, exercise: Exercise, problem: Problem) -> Exercise:
        """The same question about the student's own problem. InputError if it cannot be asked of it."""
        data = {
            key: value for key, value in (exercise.data.value or {}).items() if key not in self.derived_keys
        }
        return self.kind.adopt(replace(exercise, problem=problem, data=Work(data or None)))

    def from_own_optimum(
        self, exercise: Exercise, own: Results, work: Work, rubric: Rubric
    ) -> Iterator[tuple[Exercise, Marks]]:
        """Each way to mark the work as going on from there, with the exercise that it then answers."""
        return iter(())


def flagged_too_easy(marks: Marks) -> Marks:
    """For a part in which an earlier slip has left little to do."""
    flag = Finding("earlier-part", say("parts.too-easy"))
    return marks if flag in marks.flags else replace(marks, flags=(*marks.flags, flag))
