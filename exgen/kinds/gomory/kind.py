"""The kind itself."""

from collections.abc import Hashable, Iterator
from typing import TYPE_CHECKING

from exgen.document.blocks import Document
from exgen.document.forms import Form, Quiz
from exgen.document.tableaux import Notation
from exgen.document.work import Work
from exgen.exercise import Exercise
from exgen.generation.request import Request
from exgen.grading.layouts.tableau.grids import under_way
from exgen.grading.marks import Hint, Marks
from exgen.grading.rubric import DEFAULT_RUBRIC, Rubric
from exgen.kind import Effort, Kind, size_of
from exgen.kinds.gomory import explain, form, generate
from exgen.kinds.gomory.check import CutMarking
from exgen.kinds.gomory.hints import next_step
from exgen.kinds.gomory.part import GomoryRole
from exgen.kinds.gomory.setting import adopted, setting_of
from exgen.text import Inline, joined
from exgen.topics.hurdles import one_for_each
from exgen.topics.shown_tableau import grid

if TYPE_CHECKING:
    from exgen.generation.stream import Stream


class Gomory(Kind):
    name = "gomory"
    properties = generate.PROPERTIES
    options = ("rows", "cols")
    takes_integers = True
    role = GomoryRole

    def complete(self, request: Request) -> Request:
        return generate.completed(request)

    def generate(self, request: Request, stream: "Stream") -> Iterator[Exercise]:
        return generate.exercises(request, stream)

    def adopt(self, exercise: Exercise) -> Exercise:
        return adopted(exercise)

    def statement(self, exercise: Exercise) -> Document:
        return explain.statement(exercise, setting_of(exercise))

    def explain(self, exercise: Exercise) -> Document:
        return explain.explain(exercise, setting_of(exercise), is_brief=False)

    def explain_briefly(self, exercise: Exercise) -> Document:
        return explain.explain(exercise, setting_of(exercise), is_brief=True)

    def answer_key(self, exercise: Exercise) -> Inline:
        setting = setting_of(exercise)
        return joined(explain.cuts_by_row(setting, Notation(exercise.style, setting.form)))

    def form(self, exercise: Exercise) -> Form:
        return form.form_of(setting_of(exercise), exercise.style)

    def solution(self, exercise: Exercise) -> Work:
        return form.solution_of(setting_of(exercise), exercise.style)

    def check(self, exercise: Exercise, work: Work, rubric: Rubric) -> Marks:
        return CutMarking(setting_of(exercise), exercise.style, work, rubric).marks()

    def hint(self, exercise: Exercise, work: Work) -> Hint | None:
        return next_step(CutMarking(setting_of(exercise), exercise.style, work, DEFAULT_RUBRIC))

    def so_far(self, exercise: Exercise, work: Work) -> Work:
        opening = setting_of(exercise).trace.steps[0].tableau
        return under_way(work, opening) if work["after_cut"].is_blank else work

    def quiz(self, exercise: Exercise) -> Quiz:
        return form.quiz_of(setting_of(exercise), exercise.style)

    def outcome(self, exercise: Exercise) -> tuple[str, int]:
        trace = setting_of(exercise).trace
        return trace.status.value, trace.pivots

    def effort(self, exercise: Exercise) -> Effort:
        """The fractions that count are those computed with, so that both verdicts weigh alike."""
        steps = setting_of(exercise).trace.steps
        cells = [[a for row in grid(step.tableau) for a in row] for step in steps]
        fractions = sum(a.denominator > 1 for each in cells[:-1] for a in each)
        return Effort(size_of(exercise), *self.outcome(exercise), sum(map(len, cells)), fractions)

    def hurdles(self, exercise: Exercise) -> tuple[Hashable, ...]:
        """The terms to substitute."""
        return (sum(map(bool, setting_of(exercise).cut.coefficients)),)

    def cases(self, request: Request) -> list[Request]:
        return one_for_each(request, generate.SUFFICES, generate.FALLS_SHORT)


KIND = Gomory()
