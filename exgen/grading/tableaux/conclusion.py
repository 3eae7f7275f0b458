"""Judges the final answer: against the student's own last tableau, and against the truth."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from exgen.document import maths
from exgen.document.text import Inline, Math, joined, say, series
from exgen.document.work import Work
from exgen.grading.marks import Finding
from exgen.grading.reading import read_status, unreadable
from exgen.grading.rubric import Rubric
from exgen.grading.tableaux.choices import Verdict, has_reached_zero, improving, unbounded
from exgen.grading.tableaux.walk import Stage, Walk
from exgen.lp.numbers import ZERO, NumberError, Vector, decimal_places
from exgen.lp.problem import Status
from exgen.simplex.tableau import Tableau


@dataclass(slots=True)
class Conclusion:
    stage: Stage
    is_backed: bool = False
    """Whether the student's last tableau shows the outcome that they give."""
    is_right: bool = False
    unbacked: list[Finding] = field(default_factory=list)
    """Why work is missing before a right answer. That costs the work's marks, not the answer's."""


def shows(tableau: Tableau, status: Status) -> bool:
    if status is Status.UNBOUNDED:
        return bool(unbounded(tableau))
    if status is Status.INFEASIBLE:
        return (
            tableau.phase == 1
            and not improving(tableau)
            and (tableau.value != 0 or not has_reached_zero(tableau))
        )
    return tableau.phase == 2 and not improving(tableau)


class Judge:
    def __init__(self, walk: Walk, answer: Work, rubric: Rubric) -> None:
        self.walk, self.answer, self.rubric = walk, answer, rubric
        self.form, self.stage = walk.reference.form, Stage(say("steps.answer"))
        self.versions = [
            version for line in (walk.line, walk.finished) if line for version in line.priced_out().versions
        ]
        typed = answer["x"]
        self.entries = (
            [typed[name] for name in self.form.problem.variables]
            if isinstance(typed.value, dict)
            else typed.items()
        )
        if isinstance(typed.value, str):
            self.entries = [Work(member, typed.path) for member in _typed_point(typed.text)]
        while self.entries and self.entries[-1].text in ("", "-"):
            self.entries.pop()

    def conclusion(self) -> Conclusion:
        status = self._status()
        if status is None:
            self.stage.worth = ZERO
            return Conclusion(
                self.stage, any(shows(version, each) for version in self.versions for each in Status)
            )
        is_right = status is self.walk.reference.status and (
            status is not Status.OPTIMAL or self._is_true_optimum()
        )
        backing = [version for version in self.versions if shows(version, status)]
        conclusion = Conclusion(self.stage, bool(backing), is_right)
        if backing and status is Status.OPTIMAL:
            self._check_values(backing, is_right)
        if backing and not is_right and not self.stage.findings and self.stage.worth == 1:
            self.walk.consequences.append(self._finding("consequence", say("answer.carried"), self.answer))
        if not backing:
            finding = self._finding(*self._unbacked(status, is_right), self.answer["status"])
            (conclusion.unbacked if is_right else self.stage.findings).append(finding)
            self.stage.worth = self.stage.worth if is_right else ZERO
        return conclusion

    def _finding(self, code: str, message: Inline, *nodes: Work) -> Finding:
        return Finding(code, message, tuple(node.path for node in nodes))

    def _status(self) -> Status | None:
        node = self.answer if isinstance(self.answer.value, str) else self.answer["status"]
        if node.is_blank and not (self.entries or self.answer["objective"].text not in ("", "-")):
            self.stage.findings.append(self._finding("no-conclusion", say("codes.no-conclusion.idea"), node))
            return None
        status = Status.OPTIMAL if node.is_blank else read_status(node.text)
        if status is None:
            self.walk.flags.append(unreadable(node, say("form.status"), "not-a-choice"))
        return status

    # The outcome

    def _unbacked(self, status: Status, is_right: bool) -> Verdict:
        walk, notation = self.walk, self.walk.notation
        if walk.line is None:
            return (
                ("missing-work", say("answer.bare"))
                if is_right
                else ("wrong-answer", say("answer.bare-and-wrong"))
            )
        last = self.versions[0]
        if walk.line.is_raw and shows(walk.line.own, status) and not is_right:
            basic = notation.variables([j for j in walk.line.own.basis if walk.line.own.costs[j]])
            return "not-priced-out", say("steps.not-priced-out", variables=basic)
        reads_last = status is Status.OPTIMAL and self._misread(self._readings([last])) == []
        if is_right and not reads_last and status is not Status.INFEASIBLE:
            return "missing-work", say("answer.unbacked")
        if shows(last, Status.INFEASIBLE) and last.value:
            return "missed-infeasible", say("choice.missed-infeasible", value=last.value)
        if status is Status.UNBOUNDED:
            return "false-unbounded", say("answer.false-unbounded")
        if status is Status.INFEASIBLE and walk.reference.status is not Status.INFEASIBLE:
            unfinished = last.phase == 1 and not has_reached_zero(last)
            return "false-infeasible", say(
                "answer.infeasible-too-soon" if unfinished else "answer.false-infeasible"
            )
        if last.phase == 1:
            return "stopped-early", say("answer.no-phase-two") if has_reached_zero(last) else say(
                "choice.phase-one-unfinished", value=last.value
            )
        if columns := unbounded(last):
            return "missed-unbounded", say("choice.missed-unbounded", variable=notation.variable(columns[0]))
        if not improving(last):
            return "wrong-answer", say("codes.wrong-answer.idea")
        column = improving(last)[0]
        facts: dict[str, Inline] = {
            "variable": notation.variable(column),
            "cost": notation.costs(last)[column],
        }
        if set(improving(last)) <= last.at_upper:
            return "wrong-bound-side", say("answer.stopped-at-upper", **facts)
        return "stopped-early", say("answer.stopped-early", **facts)

    # The values

    def _number(self, node: Work) -> Fraction | None:
        try:
            return node.number()
        except NumberError:
            return None

    def _is(self, node: Work, dues: Iterable[Fraction]) -> bool:
        value = self._number(node)
        return value is not None and any(
            value == due or self.rubric.rounds_to(due, value, decimal_places(node.text)) for due in dues
        )

    def _point(self) -> Vector | None:
        size = len(self.form.problem.objective)
        values = [value for entry in self.entries[:size] if (value := self._number(entry)) is not None]
        return tuple(values) if len(values) == size else None

    def _is_true_optimum(self) -> bool:
        reference, point = self.walk.reference, self._point()
        if reference.objective is None or not self._is(self.answer["objective"], [reference.objective]):
            return False
        if (
            point is not None
            and reference.problem.is_feasible(point)
            and reference.problem.value_at(point) == reference.objective
        ):
            return self._misread([(*point, *self.form.slacks_at(point))]) == []
        return self._misread(self._readings([reference.final])) == []

    def _readings(self, tableaux: Sequence[Tableau]) -> list[Vector]:
        """The ways to list each tableau's point: the problem's variables then the slacks, or the standard form's."""
        relabelled = [
            replace(
                t,
                basis=tuple(
                    j
                    if (alias := self.walk.aliases.get(j)) is None or not 0 <= alias < len(t.names)
                    else alias
                    for j in t.basis
                ),
            )
            for t in tableaux
            if self.walk.aliases
        ]
        slacks = [j for j, column in enumerate(self.form.columns) if column.row is not None]
        readings = []
        for point in (tableau.point() for tableau in (*tableaux, *relabelled)):
            readings.append(
                (
                    *self.form.original_point(point),
                    *(point[j] for j in slacks),
                    *point[len(self.form.columns) :],
                )
            )
        return readings

    def _misread(self, readings: Sequence[Vector]) -> list[int] | None:
        """The entries that match no reading; None if some are missing or unreadable."""
        if self._point() is None:
            return None
        return [
            j
            for j, entry in enumerate(self.entries)
            if not entry.is_blank and not self._is(entry, [r[j] if j < len(r) else ZERO for r in readings])
        ]

    def _check_values(self, backing: list[Tableau], is_right: bool) -> None:
        if is_right:
            return
        size, objective = len(self.form.problem.objective), self.answer["objective"]
        nodes = [(objective, say("form.value")), *((entry, say("form.point")) for entry in self.entries)]
        for node, name in nodes:
            try:
                node.is_blank or node.number()
            except NumberError as error:
                self.walk.flags.append(unreadable(node, name, error.reason))
                self.stage.worth = max(
                    ZERO, self.stage.worth - Fraction(1, 2 if node is objective else 2 * size)
                )
        readings = self._readings(backing)
        given = [*self.entries, *(self.answer["x"][j] for j in range(len(self.entries), size))]
        # Leaving out the variables that are zero is a usual shorthand in a form or by name.
        blanks = [objective] * objective.is_blank + [
            e for j, e in enumerate(given[:size]) if e.is_blank and (readings[0][j] or not self.entries)
        ]
        if blanks:
            self.stage.findings.append(
                self._finding("incomplete-answer", say("codes.incomplete-answer.idea"), *blanks)
            )
        wrong = [
            j
            for j, entry in enumerate(self.entries)
            if self._number(entry) is not None
            and not self._is(entry, [r[j] if j < len(r) else ZERO for r in readings])
        ]
        lists_standard_form = len(self.entries) == len(self.form.columns) > len(readings[0]) - backing[
            0
        ].artificials and any(all(map(self._is, self.entries, ([v] for v in t.point()))) for t in backing)
        if wrong and not lists_standard_form:
            due = Math(maths.point(readings[0][: max(size, len(self.entries))]))
            message = joined(
                (
                    say("answer.misread", entries=series(j + 1 for j in wrong), count=len(wrong), due=due),
                    say("codes.misread-solution.idea"),
                )
            )
            self.stage.findings.append(
                self._finding("misread-solution", message, *(self.entries[j] for j in wrong))
            )
        self._check_objective(objective, backing, readings)

    def _check_objective(self, node: Work, backing: list[Tableau], readings: list[Vector]) -> None:
        problem, written = self.form.problem, self._number(node)
        points = [reading[: len(problem.objective)] for reading in readings] + list(
            filter(None, [self._point()])
        )
        dues = [
            *(self.form.original_value(tableau.value) for tableau in backing),
            *map(problem.value_at, points),
        ]
        if written is None or self._is(node, dues):
            return
        facts = {"written": written, "due": dues[0], "corner": self.walk.notation.corner(backing[0])}
        if self._is(node, [-due for due in dues]):
            self.stage.findings.append(
                self._finding(
                    "objective-sign",
                    joined((say("answer.value", **facts), say("codes.objective-sign.idea"))),
                    node,
                )
            )
        else:
            self.stage.findings.append(self._finding("misread-solution", say("answer.value", **facts), node))


def _typed_point(text: str) -> list[str]:
    """`(0; 1,5)`, `(0, 3/2)` or `0 3/2`."""
    inner = text.strip().strip("()[]")
    separator = ";" if ";" in inner else ", " if ", " in inner else None if " " in inner.strip() else ","
    return inner.split(separator)
