"""The kind itself: it ties the pieces together."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, ClassVar

from exgen.document.blocks import Document
from exgen.document.forms import Form, Quiz
from exgen.document.work import Work
from exgen.exercise import Exercise
from exgen.generation.request import Request
from exgen.grading.marks import Hint, Marks
from exgen.grading.rubric import Rubric
from exgen.kind import Kind
from exgen.kinds.modelling import check, explain, form, generate, hints, tell
from exgen.kinds.modelling.adopt import adopted
from exgen.kinds.modelling.dashes import read_and_marked
from exgen.kinds.modelling.integer.kind import INTEGER, IntegerModelling
from exgen.kinds.modelling.model import Model
from exgen.kinds.modelling.part import StoryRole
from exgen.simplex.trace import Trace
from exgen.text import Inline
from exgen.topics.tableau_kind import reference

if TYPE_CHECKING:
    from exgen.generation.stream import Stream


def _solved(exercise: Exercise) -> tuple[Model, Trace]:
    return Model.of(exercise), reference(replace(exercise, start_basis=None))


class ModellingRole(StoryRole):
    def opening(self, exercise: Exercise) -> Document:
        return tell.story_of(Model.of(exercise))

    def question(self, exercise: Exercise) -> Document:
        return tell.question(Model.of(exercise))


class Modelling(Kind):
    name = "modelling"
    reserved_names = ".*"  # A story names its own variables.
    properties = (*generate.PROPERTIES, INTEGER)
    variants: ClassVar[Mapping[str, Kind]] = {INTEGER: IntegerModelling()}
    options = ("rows", "cols")
    role = ModellingRole

    def complete(self, request: Request) -> Request:
        return generate.completed(request)

    def generate(self, request: Request, stream: "Stream") -> Iterator[Exercise]:
        return generate.exercises(request, stream)

    def adopt(self, exercise: Exercise) -> Exercise:
        return self.variants[INTEGER].adopt(exercise) if exercise.problem.integer else adopted(exercise)

    def statement(self, exercise: Exercise) -> Document:
        model = Model.of(exercise)
        return [*tell.story_of(model), *tell.question(model)]

    def explain(self, exercise: Exercise) -> Document:
        return explain.explain(*_solved(exercise))

    def explain_briefly(self, exercise: Exercise) -> Document:
        return explain.explain_briefly(*_solved(exercise))

    def answer_key(self, exercise: Exercise) -> Inline:
        return explain.answer_key(*_solved(exercise))

    def form(self, exercise: Exercise) -> Form:
        return form.answer_form(Model.of(exercise))

    def asks_for_a_drawing(self, exercise: Exercise) -> bool:
        return Model.of(exercise).is_solved

    def solution(self, exercise: Exercise) -> Work:
        return form.solution(*_solved(exercise))

    def check(self, exercise: Exercise, work: Work, rubric: Rubric) -> Marks:
        return read_and_marked(work, partial(check.check, *_solved(exercise), rubric=rubric))[1]

    def hint(self, exercise: Exercise, work: Work) -> Hint | None:
        return hints.next_step(Model.of(exercise), work)

    def quiz(self, exercise: Exercise) -> Quiz:
        return form.quiz(*_solved(exercise))

    def outcome(self, exercise: Exercise) -> tuple[str, int]:
        """Variants share the family, and how many constraints are told in words."""
        model = Model.of(exercise)
        return model.story.family.value, sum(bool(each.sentence) for each in model.requirements())


KIND = Modelling()
