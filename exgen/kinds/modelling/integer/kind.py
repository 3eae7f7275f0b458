"""The variant itself: it ties the pieces together."""

from collections.abc import Hashable, Iterator
from contextlib import suppress
from functools import lru_cache, partial
from typing import TYPE_CHECKING

from exgen.document.blocks import Document, paragraph
from exgen.document.forms import Form, Quiz
from exgen.document.work import Work
from exgen.errors import InputError
from exgen.exercise import Exercise
from exgen.generation.request import Request
from exgen.grading.marks import Hint, Marks
from exgen.grading.rubric import Rubric
from exgen.kind import Effort, Kind
from exgen.kinds.modelling.dashes import read_and_marked
from exgen.kinds.modelling.integer import check, explain, form, generate, hints
from exgen.kinds.modelling.integer.own import OWN, own_specification
from exgen.kinds.modelling.integer.search import Search, UndecidedError
from exgen.kinds.modelling.integer.specification import Specification
from exgen.kinds.modelling.integer.story import IntegerStoryData, Story
from exgen.kinds.modelling.part import StoryRole
from exgen.text import Inline, say

if TYPE_CHECKING:
    from exgen.generation.stream import Stream

INTEGER = "integer"


def _story(exercise: Exercise) -> Story | None:
    """None for a lecturer's own problem."""
    return None if exercise.data_as(IntegerStoryData).story in ("", OWN) else Story.of(exercise)


@lru_cache(maxsize=64)
def specification(exercise: Exercise) -> Specification:
    story = _story(exercise)
    return story.specification() if story else own_specification(exercise.problem)


def _task(spec: Specification) -> Inline:
    return say("integer-story.task" if spec.auxiliaries else "integer-story.own.task")


class IntegerModellingRole(StoryRole):
    def opening(self, exercise: Exercise) -> Document:
        return specification(exercise).text

    def question(self, exercise: Exercise) -> Document:
        """Later parts are about the reference model, so its variables have to be given."""
        spec = specification(exercise)
        if not spec.auxiliaries:
            return [paragraph(_task(spec), say("parts.name-the-model"))]
        task = paragraph(say("integer-story.task-in-parts"), say("parts.name-the-model"))
        return [task, *explain.variables(spec)]


class IntegerModelling(Kind):
    name = "modelling"
    reserved_names = ".*"  # A story names its own variables.
    properties = (INTEGER, *generate.PROPERTIES)
    options = ("rows", "cols")
    takes_integers = True
    role = IntegerModellingRole

    def is_variant_for(self, exercise: Exercise) -> bool:
        return bool(exercise.problem.integer)

    def has_a_size_of_its_own(self, exercise: Exercise) -> bool:
        return _story(exercise) is not None

    def complete(self, request: Request) -> Request:
        return generate.completed(request)

    def generate(self, request: Request, stream: "Stream") -> Iterator[Exercise]:
        return generate.exercises(request, stream)

    def adopt(self, exercise: Exercise) -> Exercise:
        """With no feasible plan, any contradiction would be a right model."""
        if not exercise.data_as(IntegerStoryData).story:
            exercise = exercise.with_data(story=OWN)
        spec = specification(exercise)
        with suppress(UndecidedError):
            if Search().point(spec.allowed, spec.integer) is None:
                raise InputError(say("integer-story.errors.infeasible"))
        return exercise

    def statement(self, exercise: Exercise) -> Document:
        spec = specification(exercise)
        return [*spec.text, paragraph(_task(spec))]

    def explain(self, exercise: Exercise) -> Document:
        return explain.explain(specification(exercise))

    def explain_briefly(self, exercise: Exercise) -> Document:
        return explain.explain_briefly(specification(exercise))

    def answer_key(self, exercise: Exercise) -> Inline:
        return explain.answer_key(specification(exercise))

    def form(self, exercise: Exercise) -> Form:
        return form.answer_form(specification(exercise))

    def solution(self, exercise: Exercise) -> Work:
        return form.solution(specification(exercise))

    def check(self, exercise: Exercise, work: Work, rubric: Rubric) -> Marks:
        return read_and_marked(work, partial(check.check, specification(exercise), rubric=rubric))[1]

    def quiz(self, exercise: Exercise) -> Quiz:
        return form.quiz(specification(exercise))

    def outcome(self, exercise: Exercise) -> tuple[str, int]:
        """Variants share the base, but neither its setting nor the conditions."""
        story = _story(exercise)
        return story.setting.base.value if story else OWN, 0

    def hurdles(self, exercise: Exercise) -> tuple[Hashable, ...]:
        """How many conditions it has of each tier."""
        conditions = exercise.data_as(IntegerStoryData).conditions
        return tuple(sum(each.pattern in tier for each in conditions) for tier in generate.TIERS)

    def effort(self, exercise: Exercise) -> Effort:
        """A story's size is its conditions and its activities; its cells are the numbers that it gives."""
        if (story := _story(exercise)) is None:
            return super().effort(exercise)
        given = sum(map(len, (story.costs, story.limits, story.most, *story.table, story.conditions)))
        return Effort((len(story.conditions), story.count), story.setting.base.value, 0, given, 0)

    def hint(self, exercise: Exercise, work: Work) -> Hint | None:
        return hints.next_step(specification(exercise), work)

    def so_far(self, exercise: Exercise, work: Work) -> Work:
        return hints.so_far(specification(exercise), work)
