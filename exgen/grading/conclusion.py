"""The only judge of a conclusion: its outcome, its point and its value."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import zip_longest

from exgen.document import maths
from exgen.document.work import Work
from exgen.grading.marks import Finding, Verdict
from exgen.grading.mistakes import idea
from exgen.grading.reading import unreadable
from exgen.grading.score import SIMPLE_DENOMINATOR, Scoresheet, Stage
from exgen.lp.numbers import ZERO, Vector
from exgen.lp.problem import FREE, Problem, Status
from exgen.lp.standard import slacks_at
from exgen.simplex.trace import Trace
from exgen.syntax.names import variable_name
from exgen.syntax.numbers import NumberError, decimal_places
from exgen.syntax.tuples import split_tuple
from exgen.syntax.words import NOTHING, read_status
from exgen.text import Inline, Math, joined, say, series


@dataclass(frozen=True, slots=True)
class Outcome:
    """What a problem comes to, or what a student's own work says that it comes to."""

    status: Status
    points: tuple[Vector, ...] = ()
    """Optimal points. Each lists the problem's variables, and may go on to the slacks."""
    value: Fraction = ZERO
    problem: Problem | None = None
    """If given, any feasible point of it that attains `value` will do too."""
    columns: Vector = ()
    """The point as the standard form lists it, where a free variable is split in two."""

    @classmethod
    def of(cls, trace: Trace) -> "Outcome":
        if (x := trace.x) is None or (value := trace.objective) is None:
            return cls(trace.status)
        point = (*x, *trace.form.slacks_at(x))
        columns = trace.final.point()[: trace.final.width]
        return cls(trace.status, (point,), value, trace.problem, columns)


def _not_the_outcome(status: Status) -> Verdict:
    return Verdict("wrong-answer", idea("wrong-answer"))


def _unrounded(value: Fraction, entry: Work) -> Fraction:
    return value.limit_denominator(SIMPLE_DENOMINATOR) if decimal_places(entry.text) else value


class Conclusion:
    """The `answer` of a submission: `status`, `objective` and `x`."""

    def __init__(self, sheet: Scoresheet, answer: Work, problem: Problem, truth: Outcome) -> None:
        self.sheet, self.answer, self.problem, self.truth = sheet, answer, problem, truth
        self.size = len(problem.objective)
        self.value, self.entries = answer["objective"], point_entries(answer["x"], problem)
        self.has_point = not all(map(_is_empty, self.entries))
        self.point = self._point()
        self.node = answer if isinstance(answer.value, str) else answer["status"]
        self.is_blank = _is_empty(self.node) and not self.has_point and _is_empty(self.value)
        # To give an optimum is to claim that there is one.
        claimed = Status.OPTIMAL if _is_empty(self.node) else read_status(self.node.text)
        self.status = None if self.is_blank else claimed
        self.is_right = self.status is truth.status and (
            self.status is not Status.OPTIMAL or (self.gives(truth) and self._is(self.value, truth.value))
        )

    def mark(
        self,
        stage: Stage,
        own: Sequence[Outcome],
        objection: Callable[[Status], Verdict | None] = _not_the_outcome,
        misread: Callable[[Vector], Verdict] | None = None,
    ) -> bool:
        """Returns whether one of `own`, the outcomes that the student's work gives, backs the claim.

        `objection` says why a claim without backing is wrong, or None if that is already reported.
        `misread` says what is wrong with a point, where it is not read off a tableau.
        """
        sheet = self.sheet
        if self.status is None:
            stage.worth = ZERO
            if self.is_blank:
                sheet.findings.append(Finding.at("no-conclusion", idea("no-conclusion"), self.node))
            else:
                sheet.flags.append(unreadable(self.node, say("form.status"), "not-a-choice"))
            return False
        if self.status is Status.OPTIMAL and (point := self.point):
            sheet.keep(point=tuple(map(_unrounded, point, self.entries)))
        backing = [outcome for outcome in own if outcome.status is self.status]
        if self.is_right:
            self._note_rounding(self.truth)
        elif not backing:
            stage.worth = ZERO
            if verdict := objection(self.status):
                sheet.findings.append(Finding.at(*verdict, self.node))
        else:
            has_erred = bool(sheet.findings)
            if self.status is Status.OPTIMAL:
                self._mark_optimum(stage, backing, misread)
            if has_erred and not stage.charges and stage.worth == stage.size:
                sheet.consequences.append(Finding.at("consequence", say("answer.carried"), self.answer))
        return bool(backing)

    def gives(self, outcome: Outcome) -> bool:
        """Whether the point is one of the outcome's."""
        if self.point is None or outcome.status is not Status.OPTIMAL:
            return False
        return self._lists_columns(outcome) or any(
            not self._misread(point) and not self._omitted(point) for point in self._points_of(outcome)
        )

    def _point(self) -> Vector | None:
        """Leaving out the variables that are zero is a usual shorthand."""
        values = [ZERO if _is_empty(entry) else entry.peek() for entry in self.entries[: self.size]]
        point = tuple([value for value in values if value is not None])
        return point if self.has_point and len(point) == self.size else None

    def _points_of(self, outcome: Outcome) -> list[Vector]:
        point, problem = self.point, outcome.problem
        if point is None or problem is None or any(point == known[: self.size] for known in outcome.points):
            return list(outcome.points)
        simplest = tuple(a.limit_denominator(SIMPLE_DENOMINATOR) for a in point)
        optimal = (
            x for x in (point, simplest) if problem.is_feasible(x) and problem.value_at(x) == outcome.value
        )
        return [*outcome.points, *((*x, *slacks_at(problem, x)) for x in optimal)]

    def _mark_optimum(
        self, stage: Stage, backing: Sequence[Outcome], misread: Callable[[Vector], Verdict] | None
    ) -> None:
        sheet = self.sheet
        self._flag_unreadable(stage)
        pairs = [(outcome, point) for outcome in backing for point in self._points_of(outcome)]
        outcome, due = min(pairs, key=lambda pair: len(self._misread(pair[1])) + len(self._omitted(pair[1])))
        lists_columns = any(map(self._lists_columns, backing))
        omitted, wrong = ([], []) if lists_columns else (self._omitted(due), self._misread(due))
        if blanks := [self.value] * _is_empty(self.value) + omitted:
            sheet.charge(stage, Finding.at("incomplete-answer", idea("incomplete-answer"), *blanks))
        if wrong:
            listed = Math(maths.point(due[: len(self.entries)]))
            entries = series(self.problem.names[j] if j < len(self.problem.names) else j + 1 for j in wrong)
            told = say("answer.misread", entries=entries, count=len(wrong), due=listed)
            usual = Verdict("misread-solution", joined((told, idea("misread-solution"))))
            verdict = misread(self.point) if misread and self.point and wrong[0] < self.size else usual
            sheet.charge(stage, Finding.at(*verdict, *(self.entries[j] for j in wrong)))
        self._mark_value(stage, [outcome, *backing], [point for _, point in pairs])
        self._note_rounding(Outcome(outcome.status, (due,), outcome.value))

    def _mark_value(self, stage: Stage, backing: Sequence[Outcome], points: Sequence[Vector]) -> None:
        """The value may be read from the work, or worked out from the point, even a misread one."""
        if (written := self.value.peek()) is None or self._is(self.value, *[each.value for each in backing]):
            return
        problems = dict.fromkeys(outcome.problem or self.problem for outcome in backing)
        reached = [point[: self.size] for point in (*points, self.point) if point is not None]
        dues = [*(each.value for each in backing), *(p.value_at(x) for p in problems for x in reached)]
        if self._is(self.value, *dues):
            return
        told: Inline = say("answer.value", written=written, due=dues[0])
        code = "objective-sign" if self._is(self.value, *(-due for due in dues)) else "misread-solution"
        message = joined((told, idea(code))) if code == "objective-sign" else told
        self.sheet.charge(stage, Finding.at(code, message, self.value))

    def _flag_unreadable(self, stage: Stage) -> None:
        """The value is half of the conclusion, and the point the other half."""
        nodes = [
            (self.value, "form.value", 2),
            *((each, "form.point", 2 * self.size) for each in self.entries),
        ]
        for node, name, parts in nodes:
            try:
                _is_empty(node) or node.number()
            except NumberError as error:
                self.sheet.flags.append(unreadable(node, say(name), error.reason))
                stage.worth = max(ZERO, stage.worth - stage.size / parts)

    def _note_rounding(self, outcome: Outcome) -> None:
        if any(remark.code == "rounded-decimal" for remark in self.sheet.remarks):
            return
        dues = zip(
            (self.value, *self.entries), (outcome.value, *next(iter(outcome.points), ())), strict=False
        )
        for node, due in dues if outcome.points else ():
            if (written := node.peek()) is not None:
                self.sheet.meant(node, written, [due])

    def _is(self, node: Work, *dues: Fraction) -> bool:
        if (value := node.peek()) is None or value in dues:
            return value is not None
        places = decimal_places(node.text)
        return bool(places) and any(self.sheet.rubric.rounds_to(due, value, places) for due in dues)

    def _lists_columns(self, outcome: Outcome) -> bool:
        is_as_long = len(self.entries) == len(outcome.columns)
        return (
            is_as_long and FREE in self.problem.bounds and all(map(self._is, self.entries, outcome.columns))
        )

    def _misread(self, due: Vector) -> list[int]:
        return [
            j
            for j, entry in enumerate(self.entries)
            if not self._is(entry, due[j] if j < len(due) else ZERO) and entry.peek() is not None
        ]

    def _omitted(self, due: Vector) -> list[Work]:
        own = zip(self.entries[: self.size], due, strict=False)
        return [entry for entry, value in own if _is_empty(entry) and (value or not self.has_point)]


def point_entries(typed: Work, problem: Problem) -> list[Work]:
    """From a list, a table by name or one text; at least one for each variable."""
    size = len(problem.objective)
    if isinstance(typed.value, dict):
        keys = {variable_name(key): key for key in typed.value}
        own = [keys.get(variable_name(name)) for name in problem.names] or [None] * size
        slacks = (f"x{j}" for j in range(size + 1, size + len(problem.constraints) + 1))
        listed = zip_longest((*problem.variables, *slacks), own)
        taken = set(map(variable_name, problem.names))  # Of x0 and x1, the second is not the first.
        entries = [typed[key or ("?" if name in taken else keys.get(name) or name)] for name, key in listed]
        return entries[: max(size, *(j for j, entry in enumerate(entries, 1) if not entry.is_blank), 0)]
    entries = typed.items()
    if isinstance(typed.value, str):
        texts = [typed.text] if size == 1 and typed.peek() is not None else split_tuple(typed.text)
        entries = [Work(text, typed.path) for text in texts]
    while len(entries) > size and _is_empty(entries[-1]):
        entries.pop()
    return [*entries, *(Work(None, typed[j].path) for j in range(len(entries), size))]


def _is_empty(node: Work) -> bool:
    return node.text in NOTHING
