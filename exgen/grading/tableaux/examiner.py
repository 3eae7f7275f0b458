"""Marks a whole submission of tableaux, in the reading that is kindest to the student."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from exgen.document.style import Style
from exgen.document.tableaux import Notation
from exgen.document.work import Work
from exgen.grading.marks import Finding, Marks
from exgen.grading.rubric import Rubric
from exgen.grading.tableaux.conclusion import Judge
from exgen.grading.tableaux.conventions import is_ruled_out, may_be_signs, other_signs, told_of
from exgen.grading.tableaux.effort import ONE_READING, Effort
from exgen.grading.tableaux.scoring import shares
from exgen.grading.tableaux.sequence import read_tableaux
from exgen.grading.tableaux.showing import shown
from exgen.grading.tableaux.walk import Walk
from exgen.grading.tableaux.written import Written
from exgen.lp.numbers import ZERO
from exgen.simplex.rules import Rule
from exgen.simplex.trace import Trace

MAX_TWINS = 4
MAX_REREAD = 40
"""Work with more tableaux than this is read once only, in the course's signs."""
ALL_READINGS = 2 * ONE_READING


@dataclass(frozen=True, slots=True)
class Examination:
    marks: Marks
    walk: Walk


def examine(
    reference: Trace, style: Style, rule: Rule, given_basis: bool, work: Work, rubric: Rubric
) -> Examination:
    """Work in another style's signs is marked in those, and the student is told."""
    notation = Notation(style, reference.form)
    tableaux, flags = read_tableaux(work["tableaux"], notation, rubric)
    examiner = _Examiner(reference, rule, given_basis, tableaux, flags, work["answer"], rubric)
    best = examiner.read(notation)
    if best.marks.findings and len(tableaux) <= MAX_REREAD:
        best = examiner.with_other_twins(examiner.without_constant(examiner.in_other_signs(best)))
    if (used := best.walk.notation.style) is not style:
        best = replace(best, marks=replace(best.marks, remarks=(told_of(used, style), *best.marks.remarks)))
    return best


@dataclass(slots=True)
class _Examiner:
    reference: Trace
    rule: Rule
    given_basis: bool
    tableaux: list[Written]
    flags: list[Finding]
    answer: Work
    rubric: Rubric
    spent: int = 0

    def read(self, notation: Notation, shunned: int | None = None) -> Examination:
        effort, reference = Effort(), self.reference
        for written in self.tableaux:
            written.shunned, written.effort = shunned, effort
        if constant := reference.form.constant - notation.form.constant:
            reference = _lowered(reference, constant)
        walk = Walk(reference, notation, self.rule, self.given_basis, flags=list(self.flags))
        walk.through(self.tableaux)
        self.spent += effort.spent
        conclusion = Judge(walk, self.answer, self.rubric, self.reference).conclusion()
        steps = [finding for stage in walk.stages for finding in stage.findings]
        findings = (*steps, *conclusion.unbacked, *conclusion.stage.findings)
        notes = tuple(walk.consequences), tuple(walk.remarks), tuple(walk.flags)
        parts = shares(walk, conclusion, self.rubric)
        return Examination(Marks(parts, findings, *notes, partial(shown, walk)), walk)

    def _can_improve(self, best: Examination) -> bool:
        return bool(best.marks.findings) and self.spent < ALL_READINGS

    def in_other_signs(self, stated: Examination) -> Examination:
        best, notation = stated, stated.walk.notation
        for style, margin in other_signs(notation.style, self.reference) if may_be_signs(stated.walk) else ():
            if not self._can_improve(best) or is_ruled_out(style, stated.walk):
                continue
            tried = self.read(replace(notation, style=style))
            if len(tried.marks.findings) + margin <= len(stated.marks.findings):
                best = min(best, tried, key=faults)
        return best

    def without_constant(self, best: Examination) -> Examination:
        """The objective's constant may be left out of the corner, and added at the end."""
        notation = best.walk.notation
        if not notation.form.constant or not self._can_improve(best):
            return best
        return min(best, self.read(replace(notation, form=replace(notation.form, constant=ZERO))), key=faults)

    def with_other_twins(self, best: Examination) -> Examination:
        """Of two equal unit columns in a row without a label, either may be the basic one."""
        if all(len(f.cells) == 1 and f.cells[0].row != "costs" for f in best.marks.findings):
            return best  # No other choice of basis mends a lone cell in the body.
        twins = dict.fromkeys(j for written in self.tableaux for j in written.twins())
        for twin in [j for j in twins if j < len(self.reference.form.columns)][:MAX_TWINS]:
            if self._can_improve(best):
                best = min(best, self.read(best.walk.notation, twin), key=faults)
        return best


def _lowered(reference: Trace, constant: Fraction) -> Trace:
    """The same run, with a constant taken off the objective."""
    steps = (
        replace(step, tableau=replace(step.tableau, value=step.tableau.value - constant))
        if step.tableau.phase == 2
        else step
        for step in reference.steps
    )
    return Trace(replace(reference.form, constant=reference.form.constant - constant), tuple(steps))


def faults(examination: Examination) -> tuple[int, Fraction]:
    return len(examination.marks.findings), -examination.marks.score
