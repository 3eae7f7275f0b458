"""The kind itself: the simplex kind's form and submission, with the dual method behind them."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from exgen.document.blocks import Bullets, Document, paragraph
from exgen.document.forms import Quiz
from exgen.document.tableaux import Notation
from exgen.exercise import Exercise
from exgen.generation.request import Request
from exgen.grading.layouts.tableau.pages import Opening
from exgen.grading.path.dual import DualJudge
from exgen.kinds.dual_simplex import explain, generate
from exgen.kinds.dual_simplex.adopt import adopted
from exgen.kinds.dual_simplex.part import DualSimplexRole
from exgen.simplex.rules import Rule
from exgen.simplex.trace import Trace
from exgen.text import say
from exgen.topics.dual_simplex.given import optimal_tableau
from exgen.topics.dual_simplex.narrator import DualNarrator
from exgen.topics.dual_simplex.opening import DualOpening
from exgen.topics.dual_simplex.start import dual_run, start_of
from exgen.topics.narration.iteration import Narrator, slack_words
from exgen.topics.tableau_kind import TableauKind

if TYPE_CHECKING:
    from exgen.generation.stream import Stream


class DualSimplex(TableauKind):
    name = "dual-simplex"
    properties = generate.PROPERTIES
    narrator = DualNarrator
    judge = DualJudge
    role = DualSimplexRole

    def trace(self, exercise: Exercise) -> Trace:
        return dual_run(start_of(exercise), exercise.rule)

    def complete(self, request: Request) -> Request:
        return generate.completed(request)

    def generate(self, request: Request, stream: "Stream") -> Iterator[Exercise]:
        return generate.exercises(request, stream)

    def adopt(self, exercise: Exercise) -> Exercise:
        return adopted(exercise)

    def statement(self, exercise: Exercise) -> Document:
        return explain.statement(exercise, start_of(exercise))

    def narrated(self, exercise: Exercise, narrator: Narrator) -> Document:
        given_basis = exercise.start_basis is not None
        start = start_of(exercise)
        solution = explain.explain(narrator, start, self.trace(exercise), given_basis)
        if exercise.builds_on.optimum and start.before:
            return [
                *optimal_tableau(Notation(exercise.style, start.earlier_form), start.before),
                *solution,
            ]
        return solution

    def opening(self, exercise: Exercise) -> Opening:
        start = start_of(exercise)
        return DualOpening([start.tableau], is_given=True, start=start)

    def quiz(self, exercise: Exercise) -> Quiz:
        first = "added" if start_of(exercise).before else "given" if exercise.start_basis else "slacks"
        if exercise.builds_on.optimum:
            first, exercise = "earlier", exercise.with_data(optimal_basis=_by_index(exercise))
        keys = ("bland" if exercise.rule is Rule.BLAND else "dantzig", "ties", first, "rows", "stop")
        rules = Bullets(tuple(say(f"dual-simplex.quiz.{key}", **slack_words(exercise.style)) for key in keys))
        return replace(super().quiz(exercise), rules=[paragraph(say("quiz.rules")), rules])


def _by_index(exercise: Exercise) -> list[str]:
    """A fixed key cannot depend on the order of a student's own rows."""
    return sorted(exercise.data["optimal_basis"].members(), key=start_of(exercise).form.names.index)


KIND = DualSimplex()
