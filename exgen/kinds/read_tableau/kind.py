"""The kind itself: it ties the pieces together."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from exgen.document.blocks import Document
from exgen.document.forms import Form, Quiz
from exgen.document.work import Work
from exgen.exercise import Exercise
from exgen.generation.request import Request
from exgen.grading.marks import Marks
from exgen.grading.rubric import Rubric
from exgen.kind import Kind
from exgen.kinds.read_tableau import check, explain, form, generate
from exgen.kinds.read_tableau.adopt import adopted
from exgen.kinds.read_tableau.facts import Given, has_tie
from exgen.text import Inline
from exgen.topics.roles import ShownRunRole

if TYPE_CHECKING:
    from exgen.generation.stream import Stream


class ReadTableau(Kind):
    name = "read-tableau"
    properties = generate.PROPERTIES
    options = ("rows", "cols")
    role = ShownRunRole

    def complete(self, request: Request) -> Request:
        return generate.completed(request)

    def generate(self, request: Request, stream: "Stream") -> Iterator[Exercise]:
        return generate.exercises(request, stream)

    def adopt(self, exercise: Exercise) -> Exercise:
        return adopted(exercise)

    def statement(self, exercise: Exercise) -> Document:
        return explain.statement(Given.of(exercise))

    def explain(self, exercise: Exercise) -> Document:
        return explain.explain(Given.of(exercise))

    def answer_key(self, exercise: Exercise) -> Inline:
        return explain.answer_key(Given.of(exercise))

    def form(self, exercise: Exercise) -> Form:
        return form.answer_form(Given.of(exercise))

    def solution(self, exercise: Exercise) -> Work:
        return form.solution(Given.of(exercise))

    def check(self, exercise: Exercise, work: Work, rubric: Rubric) -> Marks:
        return check.check(Given.of(exercise), work, rubric)

    def quiz(self, exercise: Exercise) -> Quiz:
        return form.quiz(Given.of(exercise))

    def outcome(self, exercise: Exercise) -> tuple[str, int]:
        """The case by its properties, and how many legal pivots there are to find."""
        given = Given.of(exercise)
        traits = {
            generate.DEGENERATE: given.verdicts["degenerate"],
            generate.RATIO_TIE: has_tie(given.tableau),
        }
        return " ".join((given.case, *(name for name, holds in traits.items() if holds))), len(given.pivots)


KIND = ReadTableau()
