"""Marks a whole submission of tableaux, in the reading under which it is most nearly right."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from exgen.document.tableaux import Notation
from exgen.document.work import Work
from exgen.grading.layouts.tableau.budget import ONE_READING, Budget
from exgen.grading.layouts.tableau.closing import Closing
from exgen.grading.layouts.tableau.conventions import Conventions, conventions_of, told_of
from exgen.grading.layouts.tableau.doubts import doubts_about
from exgen.grading.layouts.tableau.hypotheses import Hypothesis
from exgen.grading.layouts.tableau.opening import setup_cause
from exgen.grading.layouts.tableau.pages import Opening, TableauPages
from exgen.grading.layouts.tableau.sequence import Tableaux, read_tableaux
from exgen.grading.layouts.tableau.showing import shown
from exgen.grading.layouts.tableau.working import sign_shown
from exgen.grading.marks import CellName, Marks, Verdict
from exgen.grading.mistakes import MISTAKES
from exgen.grading.path.ending import conclude
from exgen.grading.path.follower import StudentPath
from exgen.grading.path.judge import MethodJudge
from exgen.grading.path.primal import BigMJudge
from exgen.grading.rubric import Rubric
from exgen.grading.score import Scoresheet
from exgen.lp.numbers import ZERO, minus
from exgen.simplex.big_m import BIG_M, penalised
from exgen.simplex.rules import Rule
from exgen.simplex.solver import run
from exgen.simplex.trace import Trace
from exgen.text import Inline

MAX_TWINS = 4
ALL_READINGS = 2 * ONE_READING
_SLIPS = ("setup", "arithmetic")
_AGAINST_THE_SIGNS = (
    "wrong-entering",
    "went-past-optimum",
    "stopped-early",
    "false-unbounded",
    "missed-unbounded",
    "cannot-follow",
)


@dataclass(frozen=True, slots=True)
class TableauTask:
    """What the tableaux are to do."""

    reference: Trace
    judge: MethodJudge
    opening: Opening
    rule: Rule
    ending: Callable[[StudentPath, Work, Trace], None] = conclude
    """Judges the answer, and weighs the stages."""


@dataclass(frozen=True, slots=True)
class MarkedTableaux:
    marks: Marks
    path: StudentPath
    conventions: Conventions
    has_turned_objective: bool
    """Whether the signs of the first objective row are charged as a mistake."""
    last: Hypothesis | None
    """How the last tableau is read."""

    @property
    def goes_by_its_signs(self) -> bool:
        """Whether the objective row has signs of the student's own, which their pivots and their end obey."""
        return not self.has_turned_objective and all(
            f.code not in _AGAINST_THE_SIGNS for f in self.path.sheet.findings
        )

    @property
    def faults(self) -> tuple[int, Fraction, int]:
        """Mistakes that the rubric waives count too, and a tableau that cannot be followed counts twice."""
        lost = sum(page.is_lost for page in self.path.pages)
        findings = self.path.sheet.findings
        cells = sum(len(finding.cells) for finding in findings)
        return len(findings) + lost + 2 * self.path.is_other_problem, minus(self.marks.score), cells

    @property
    def slipped_cells(self) -> float:
        """How many are wrong for no known cause: all, if a tableau cannot be followed."""
        if any(page.is_lost for page in self.path.pages):
            return math.inf
        return sum(len(finding.cells) for finding in self.path.sheet.findings if finding.code in _SLIPS)

    def has_false_signs(self, beside: "MarkedTableaux") -> bool:
        """Whether its signs spoil cells that are right in the course's.

        It may still have fewer findings, because many slips in one tableau are told as one.
        """
        return (
            beside.conventions.has_stated_signs
            and not (self.conventions.has_stated_signs or self.has_turned_objective)
            and self.slipped_cells > beside.slipped_cells
        )

    @property
    def has_right_tableaux(self) -> bool:
        return all(finding.code == "no-conclusion" for finding in self.path.sheet.findings)

    @property
    def is_all_named(self) -> bool:
        """Whether each mistake has a known cause."""
        return all(finding.code not in _SLIPS for finding in self.path.sheet.findings)

    def by_other_method(self, told: Inline) -> "MarkedTableaux":
        """The statement asked for another. That costs a share of what the tableaux earned, not the answer."""
        sheet, code = self.path.sheet, "other-method"
        finding = self.path.pages[0].blamed(Verdict(code, told))
        sheet.discount(finding, sheet.stages[:-1], MISTAKES[code].penalty)
        return replace(self, marks=sheet.marks(self.marks.draw))


def mark_tableaux(task: TableauTask, work: Work, rubric: Rubric) -> MarkedTableaux:
    tableaux = read_tableaux(work["tableaux"], task.judge.notation, rubric)
    stated = Conventions(replace(task.judge.notation, symbols=tableaux.naming.symbols()))
    readings = _Readings(task, tableaux, work, rubric)
    if _is_only_begun(tableaux) and (begun := readings.read(stated)).has_right_tableaux:
        return begun
    best = readings.read(stated) if _opens_as_stated(task, tableaux) else None
    if best is None or not _has_only_lone_slips(best):
        own = conventions_of(tableaux.written, stated.notation)
        best = readings.read(own) if best is None else readings.better(best, own, on_a_tie=True)
        for other in _plainer(own, stated):
            best = readings.better(best, other, on_a_tie=True)
        for other in [*_other_signs(best), *_other_corners(best, tableaux)]:
            best = readings.better(best, other)
        unturned = replace(best.conventions.notation, turned_costs=frozenset(), turned_corners=frozenset())
        if best.faults[0] > 1 or not all(finding.cells for finding in best.path.sheet.findings):
            # The signs may be a mistake after all, if the pivots do not go by them.
            best = readings.better(best, replace(best.conventions, notation=unturned))
        for twin in _twins(best, tableaux):
            best = readings.better(best, replace(best.conventions, shunned=twin))
    return best


def _is_only_begun(tableaux: Tableaux) -> bool:
    """Part of one objective row is too little to show a convention of the student's own."""
    return len(tableaux.written) == 1 and None in tableaux.written[0].cells[-1]


def _opens_as_stated(task: TableauTask, tableaux: Tableaux) -> bool:
    """Whether the first objective row is the course's. Then its conventions need a look only if it errs."""
    if not tableaux.written:
        return True
    first, costs = tableaux.written[0].cells[-1][:-1], task.judge.notation.costs
    return any(first == list(costs(step.tableau)) for step in task.reference.steps[:2])


def _has_only_lone_slips(marked: MarkedTableaux) -> bool:
    """Whether no other convention or basis could mend what is found.

    That holds for right steps, lone cells in the body, a cost whose sign other bases bear out, and a
    corner that is wrong by more than its sign.
    """
    if marked.has_right_tableaux and len(marked.path.pages) > 1:
        return True
    findings = marked.path.sheet.findings
    if any(finding.code not in _SLIPS or len(finding.cells) != 1 for finding in findings):
        return False
    if all(finding.cells[0].row != "costs" for finding in findings):
        return True
    standings = {page.number: page.standing for page in marked.path.pages}
    standing = standings.get(findings[0].tableau or 0)
    if standing is None or standing.truth is None or len(findings) > 1:
        return False
    own = standing.own
    if findings[0].cells[0].column == "rhs":
        return own.value != -standing.truth.value and not marked.conventions.notation.form.constant
    return any(each.own.phase == own.phase and each.position != own.position for each in standings.values())


def _plainer(own: Conventions, stated: Conventions) -> Iterator[Conventions]:
    """What looks like a convention may be a mistake: an undivided row, a lost constant, or a lost M."""
    if stated.notation.big_m and not own.notation.big_m:
        yield replace(own, notation=replace(own.notation, big_m=stated.notation.big_m))
    if own.is_unscaled:
        yield replace(own, is_unscaled=False)
    if own.notation.form != stated.notation.form:
        yield replace(own, notation=replace(own.notation, form=stated.notation.form))


def _other_signs(best: MarkedTableaux) -> Iterator[Conventions]:
    """A slip in a unit column, or in one of few objective rows, can upset the vote on the signs."""
    notation, findings = best.conventions.notation, best.path.sheet.findings
    wrong = Counter(f.tableau for f in findings for cell in f.cells if cell.row == "costs")
    least = 1 if len(findings) > 1 else 2
    for phase in sorted({page.standing.own.phase for page in best.path.pages if wrong[page.number] >= least}):
        turned = replace(notation, turned_costs=notation.turned_costs ^ {phase})
        yield replace(best.conventions, notation=turned)
        yield replace(
            best.conventions, notation=replace(turned, turned_corners=notation.turned_corners ^ {phase})
        )


def _other_corners(best: MarkedTableaux, tableaux: Tableaux) -> Iterator[Conventions]:
    """A vote on the corner's sign is blind to the variables at their bounds, and to slips."""
    notation, phases = (
        best.conventions.notation,
        {page.number: page.standing.own.phase for page in best.path.pages},
    )
    wrong = {
        phases[f.tableau]
        for f in best.path.sheet.findings
        if f.tableau in phases and CellName("costs", "rhs") in f.cells
    }
    wrong |= {2} if wrong and any(written.second for written in tableaux.written) else set()
    for turned in ({1}, {2}, {1, 2}) if len(best.path.sheet.findings) > 1 or _is_boxed(notation) else ():
        if turned <= wrong:
            yield replace(
                best.conventions, notation=replace(notation, turned_corners=notation.turned_corners ^ turned)
            )


def _is_boxed(notation: Notation) -> bool:
    return any(upper is not None or lower for lower, upper in notation.form.bounds)


def _twins(best: MarkedTableaux, tableaux: Tableaux) -> list[int]:
    """Of two equal unit columns in a row without a label, either may be the basic one."""
    if _has_only_lone_slips(best):
        return []
    twins = dict.fromkeys(j for written in tableaux.written for j in written.twins())
    return [j for j in twins if j < len(tableaux.naming.form.columns)][:MAX_TWINS]


class _Readings:
    def __init__(self, task: TableauTask, tableaux: Tableaux, work: Work, rubric: Rubric) -> None:
        self.task, self.tableaux, self.work, self.rubric = task, tableaux, work, rubric
        self.done: list[MarkedTableaux] = []
        self.spent = 0
        self.has_fixed_signs = any(
            task.opening.fixes_signs(each, task.judge.notation) for each in tableaux.written[:1]
        )

    def better(self, best: MarkedTableaux, other: Conventions, *, on_a_tie: bool = False) -> MarkedTableaux:
        is_known = any(each.conventions == other for each in self.done)
        if (
            not best.faults[0]
            or (self.spent >= ALL_READINGS and not is_known)
            or (tried := self.read(other)) is best
        ):
            return best
        for charged, own in ((best, tried), (tried, best)):
            if (
                charged.has_turned_objective
                and own.goes_by_its_signs
                and own.faults[0] <= charged.faults[0] + 1
            ):
                return own
        for turned, plain in ((best, tried), (tried, best)):
            if turned.has_false_signs(plain):
                return plain
        is_tie = tried.faults[0] == best.faults[0] and (
            tried.faults[2] <= best.faults[2] or tried.is_all_named
        )
        return tried if tried.faults < best.faults or (on_a_tie and is_tie) else best

    def read(self, conventions: Conventions) -> MarkedTableaux:
        if self.has_fixed_signs:
            conventions = replace(
                conventions, notation=replace(conventions.notation, turned_costs=frozenset())
            )
        for earlier in (each for each in self.done if each.conventions == conventions):
            return earlier
        budget, task = Budget(), _under(conventions, self.task)
        for written in self.tableaux.written:
            written.shunned, written.is_unscaled, written.budget = (
                conventions.shunned,
                conventions.is_unscaled,
                budget,
            )
        sheet = Scoresheet(self.rubric, flags=list(self.tableaux.flags))
        path = StudentPath(sheet, task.judge, task.reference, task.rule)
        pages = TableauPages(path, task.opening)
        path.follow(pages.pages(self.tableaux.written))
        closing = Closing(self.work, path, self.task.reference)
        task.ending(path, closing.answer, self.task.reference)
        phases = sorted({page.standing.own.phase for page in path.pages})
        if not any(sign_shown(written, (-1, 0)) < 0 for written in self.tableaux.written[:1]):
            # A dictionary has no convention for its signs.
            sheet.remarks[:0] = told_of(conventions.notation, self.task.judge.notation, phases)
        sheet.flags += doubts_about(path, self.work, closing)
        self.spent += budget.spent
        first = [each.hypothesis.fit for each in pages.judged[:1]]
        is_turned = any(-1 in fit.wrong and setup_cause(fit, -1, conventions.notation) for fit in first)
        last = pages.judged[-1].hypothesis if pages.judged else None
        self.done.append(
            MarkedTableaux(sheet.marks(partial(shown, pages)), path, conventions, is_turned, last)
        )
        return self.done[-1]


def _under(conventions: Conventions, task: TableauTask) -> TableauTask:
    """The task as the student has set it up: with big M, or without the objective's constant."""
    notation, first = conventions.notation, task.reference.steps[0].tableau
    left_out = (
        ZERO
        if notation.form is task.reference.form
        else task.reference.form.constant - notation.form.constant
    )
    judge = (
        BigMJudge(notation)
        if notation.big_m and not task.opening.is_given
        else replace(task.judge, notation=notation)
    )
    if notation.big_m and first.artificials:
        starts = [penalised(first, notation.form, notation.big_m)]
        steps = tuple(run(starts[0], None, task.rule, notation.style.ties, BIG_M))
    elif left_out:
        starts = [
            replace(each, value=each.value - left_out * (each.phase == 2)) for each in task.opening.tableaux
        ]
        steps = (replace(task.reference.steps[0], tableau=starts[0]), *task.reference.steps[1:])
    else:
        return replace(task, judge=judge)
    return replace(
        task,
        reference=Trace(notation.form, steps),
        judge=judge,
        opening=replace(task.opening, tableaux=starts),
    )
