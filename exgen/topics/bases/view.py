"""A kind that is the whole simplex, written one basis at a time."""

from abc import abstractmethod
from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import islice
from typing import TYPE_CHECKING, ClassVar

from msgspec import structs

from exgen.document.blocks import Document, paragraph
from exgen.document.forms import Field, Form, Quiz, Repeat
from exgen.document.programs import posed
from exgen.document.tableaux import Notation
from exgen.document.work import Work
from exgen.exercise import Exercise
from exgen.generation.properties import completed
from exgen.generation.request import Property, Request
from exgen.generation.retry import keep_trying
from exgen.grading.conclusion import Conclusion, Outcome
from exgen.grading.layouts.bases.basis import ConstraintSystem, MatrixBasis, bases_of, system_of
from exgen.grading.layouts.bases.checker import PageChecker
from exgen.grading.layouts.bases.marking import BasisJudge, BasisTask, follow_bases, mark_bases
from exgen.grading.layouts.bases.pages import BasisPages
from exgen.grading.layouts.bases.setups import setups
from exgen.grading.marks import Hint, Marks
from exgen.grading.rubric import DEFAULT_RUBRIC, Rubric
from exgen.grading.score import Scoresheet
from exgen.kind import Kind
from exgen.simplex.trace import Action, Step, Trace
from exgen.text import Inline, Math, say
from exgen.topics.bases.explain import conventions, explain_run
from exgen.topics.bases.form import Room, copies
from exgen.topics.bases.hints import BasisGuide, Iteration, so_far
from exgen.topics.hurdles import run_hurdles
from exgen.topics.narration.iteration import Narrator, cost_words
from exgen.topics.quiz_rules import listed_rules
from exgen.topics.roles import SimplexRole
from exgen.topics.run_hints import conclusion, outcomes
from exgen.topics.tableau_form import answer_group, answer_of, pivot_rules
from exgen.topics.tableau_kind import artificials_last, instructions, key_of, reference

if TYPE_CHECKING:
    from exgen.generation.stream import Stream

MAX_MISSES = 30
QUIZ_ITERATIONS = 2


class SimplexView(Kind):
    """The signs are those of the method's own notes; a style gives names, words and the tie-break."""

    properties: ClassVar[tuple[str, ...]] = tuple(
        name for name in Property if name is not Property.BOUNDED_VARIABLES
    )
    reserved_names = "[ABN]"
    role = SimplexRole
    row_holds: ClassVar[str]
    checker: ClassVar[type[PageChecker]]

    @abstractmethod
    def iteration(
        self, narrator: Narrator, step: Step, basis: MatrixBasis, before: MatrixBasis | None
    ) -> Document:
        """One step of the worked solution."""

    @abstractmethod
    def fields(self, room: Room, path: str) -> Sequence[Field]:
        """The fields of one iteration."""

    @abstractmethod
    def written(self, step: Step, basis: MatrixBasis) -> Mapping[str, object]:
        """One iteration as a submission holds it."""

    @abstractmethod
    def hints(self, page: Iteration) -> Iterator[Hint]:
        """One for each slot that an iteration needs, in the order in which they are worked out."""

    def system(self, exercise: Exercise) -> ConstraintSystem:
        return system_of(reference(exercise), exercise.start_basis is not None)

    def notation(self, exercise: Exercise) -> Notation:
        style = structs.replace(exercise.style, keeps_max=False, row_holds=self.row_holds)
        return Notation(style, self.system(exercise).form)

    def complete(self, request: Request) -> Request:
        return completed(request)

    def generate(self, request: Request, stream: "Stream") -> Iterator[Exercise]:
        from exgen.generation.search import search

        return (Exercise(trace.problem) for trace in with_handy_inverses(search(request, stream), request))

    def adopt(self, exercise: Exercise) -> Exercise:
        if exercise.start_basis is not None:
            reference(exercise)
        return exercise

    def statement(self, exercise: Exercise) -> Document:
        notation = self.notation(exercise)
        # The statement names the course's own costs, whatever sign the method gives them.
        words = cost_words(Notation(structs.replace(notation.style, row_holds="c-z"), notation.form), 2)
        task = say(f"{self.name}.task", n=Math(exercise.style.nonbasic), **words)
        return [
            *posed(exercise.problem),
            paragraph(task, instructions(exercise), artificials_last(exercise, reference(exercise))),
            conventions(notation, bool(exercise.start_basis)),
        ]

    def explain(self, exercise: Exercise) -> Document:
        return self._narrated(exercise, Narrator(self.notation(exercise)))

    def explain_briefly(self, exercise: Exercise) -> Document:
        return self._narrated(exercise, Narrator(self.notation(exercise), is_brief=True))

    def _narrated(self, exercise: Exercise, narrator: Narrator) -> Document:
        system, is_given = self.system(exercise), bool(exercise.start_basis)
        return explain_run(narrator, reference(exercise), system, is_given, self.iteration)

    def answer_key(self, exercise: Exercise) -> Inline:
        return key_of(reference(exercise), exercise.style)

    def form(self, exercise: Exercise) -> Form:
        """Where phase I is needed there is room for an artificial in every row."""
        trace = reference(exercise)
        room = Room(self.notation(exercise), len(trace.form.rows) * trace.has_phase_one)
        return Form((self._iterations(room, trace), answer_group(exercise.problem)))

    def _iterations(self, room: Room, trace: Trace) -> Repeat:
        return Repeat(
            "iterations",
            "simplex.iteration",
            lambda path: self.fields(room, path),
            copies(trace.pivots),
            on_paper=room.rows + (4 if room.artificials else 3),
        )

    def solution(self, exercise: Exercise) -> Work:
        trace = reference(exercise)
        steps = bases_of(trace.steps, self.system(exercise))
        pages = [
            self.written(step, basis) for step, basis in steps if step.action is not Action.END_PHASE_ONE
        ]
        return Work.of({"iterations": pages, "answer": answer_of(trace)})

    def _task(self, exercise: Exercise) -> BasisTask:
        trace = reference(exercise)
        openings = ([opening] for opening in setups(trace, self.system(exercise)))
        return BasisTask(trace, BasisJudge(self.notation(exercise)), self.checker, openings, exercise.rule)

    def check(self, exercise: Exercise, work: Work, rubric: Rubric) -> Marks:
        trace, work = reference(exercise), work.without_dashes()
        claim = Conclusion(Scoresheet(rubric), work["answer"], trace.problem, Outcome(trace.status)).status
        return mark_bases(self._task(exercise), work, rubric, claim)

    def hint(self, exercise: Exercise, work: Work) -> Hint | None:
        def follow(written: Work) -> BasisPages:
            return follow_bases(self._task(exercise), written, DEFAULT_RUBRIC, None)

        def conclude(last: Iteration) -> Iterator[Hint]:
            if outcomes(last.path) and not last.written.move:
                yield from conclusion(last.path, work["answer"], has_corner=False)

        return BasisGuide(self.checker.pages, follow, self.hints, conclude).next_step(work.without_dashes())

    def so_far(self, exercise: Exercise, work: Work) -> Work:
        return so_far(work, self.checker.pages)

    def quiz(self, exercise: Exercise) -> Quiz:
        """The first two iterations and the conclusion, whatever the outcome."""
        trace, notation = reference(exercise), self.notation(exercise)
        room = Room(notation, trace.steps[0].tableau.artificials)
        groups = map(self._iterations(room, trace).copy, range(QUIZ_ITERATIONS))
        rules = [
            *islice(pivot_rules(notation, exercise.rule), 2),
            say("bases.quiz-order-given" if exercise.start_basis else "bases.quiz-order"),
            say(f"{self.name}.quiz"),
            say("bases.quiz-stop"),
            *([say("bases.quiz-phases")] if trace.has_phase_one else []),
        ]
        return Quiz((*groups, answer_group(exercise.problem)), self.solution(exercise), listed_rules(rules))

    def hurdles(self, exercise: Exercise) -> tuple[Hashable, ...]:
        return run_hurdles(reference(exercise), exercise.rule)

    def outcome(self, exercise: Exercise) -> tuple[str, int]:
        trace = reference(exercise)
        return trace.status.value, trace.pivots


def with_handy_inverses(traces: Iterator[Trace], request: Request) -> Iterator[Trace]:
    """The runs whose B⁻¹ and multipliers keep to the limit on denominators, as their tableaux do.

    A tableau does not show the column of B⁻¹ that belongs to an equality.
    """

    def is_handy(trace: Trace) -> bool:
        is_shown = all(row.relation.slack_sign for row in trace.problem.constraints)
        return is_shown or request.wants(Property.CYCLING) or _denominator(trace) <= request.max_denominator

    return keep_trying(request, lambda: filter(is_handy, islice(traces, MAX_MISSES + 1)))


def _denominator(trace: Trace) -> int:
    bases = (basis for _, basis in bases_of(trace.steps, system_of(trace, given_basis=False)))
    return max(a.denominator for basis in bases for row in (*basis.inverse, basis.multipliers) for a in row)
