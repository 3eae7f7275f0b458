"""Grading: a pure function of the exercise, the work and the rubric."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from exgen.document.plain import plain_text
from exgen.document.work import Work
from exgen.errors import InputError
from exgen.exercise import Exercise
from exgen.grading.doubt import beyond_doubt
from exgen.grading.left_out import left_out
from exgen.grading.marks import Finding, Marks
from exgen.grading.rubric import DEFAULT_RUBRIC, Rubric
from exgen.own_names import Shown
from exgen.text import say

FORMAT = 1
MAX_STEPS = 200
MAX_ENTRIES = 500


@dataclass(frozen=True, slots=True)
class Report:
    exercise: Exercise
    work: Work
    marks: Marks
    rubric: Rubric = DEFAULT_RUBRIC
    student: str | None = None

    @property
    def score(self) -> Fraction:
        """From 0 to 1."""
        return self.marks.score

    @property
    def findings(self) -> tuple[Finding, ...]:
        return self.marks.findings

    @property
    def is_provisional(self) -> bool:
        """Whether a flag asks the teacher to look at the work before the mark stands."""
        return bool(self.marks.flags)

    def for_student(self) -> "Report":
        """Without the mistakes that may be the grader's own misreading."""
        return replace(self, marks=beyond_doubt(self.marks))

    @property
    def withheld(self) -> list[Finding]:
        """The findings that `for_student` leaves out."""
        told = self.for_student().findings
        return [finding for finding in self.findings if finding not in told]

    def with_flag(self, flag: Finding) -> "Report":
        return replace(self, marks=replace(self.marks, flags=(*self.marks.flags, flag)))

    def to_json(self, lang: str = "it") -> dict[str, Any]:
        marks, score = self.marks, self.score
        return {
            "format": FORMAT,
            "exercise": self.exercise.id,
            "student": self.student,
            "score": json_score(score),
            "mark": float(self.rubric.mark(score)),
            "scale": float(self.rubric.scale),
            "provisional": self.is_provisional,
            "findings": findings_json(marks.findings, lang),
            "consequences": findings_json(marks.consequences, lang),
            "remarks": findings_json(marks.remarks, lang),
            "flags": findings_json(marks.flags, lang),
            "steps": [
                {
                    "label": plain_text(s.label, lang),
                    "available": _rounded(s.available),
                    "earned": _rounded(s.earned),
                }
                for s in marks.shares
            ],
        }


def findings_json(findings: Sequence[Finding], lang: str) -> list[dict[str, Any]]:
    return [
        {
            "tableau": finding.tableau,
            "code": finding.code,
            "message": plain_text(finding.message, lang),
            "cells": [{"row": cell.row, "column": cell.column} for cell in finding.cells],
            "fields": list(finding.fields),
        }
        for finding in findings
    ]


def _rounded(share: Fraction) -> float:
    top, bottom = share.as_integer_ratio()
    return round(top / bottom, 6)


def json_score(score: Fraction) -> float:
    """Cut short, so that only perfect work shows as 1."""
    return score.numerator * 10**6 // score.denominator / 10**6


def mark_work(
    exercise: Exercise,
    work: Work,
    rubric: Rubric = DEFAULT_RUBRIC,
    student: str | None = None,
    earlier: Iterable[Report] = (),
) -> Report:
    """A part goes on from those of the student's `earlier` reports that are about the same problem."""
    check_size(work)
    shown = Shown(exercise)
    marks = shown.marks(work, rubric, _by_letter(earlier, exercise))
    flags = (
        *(_with_cause(flag, work) for flag in marks.flags),
        *left_out(work, marks, lambda: shown.kind.form(exercise)),
    )
    report = Report(exercise, work, replace(marks, flags=flags) if flags else marks, rubric, student)
    if report.score or report.is_provisional:
        return report
    return report.with_flag(Finding("zero", say("report.blank" if work.is_blank else "report.zero")))


def _by_letter(reports: Iterable[Report], exercise: Exercise) -> dict[str, Marks]:
    """Of two reports on one part, the better counts."""
    parts = (report for report in reports if report.exercise.stated_problem == exercise.stated_problem)
    return {report.exercise.part: report.marks for report in sorted(parts, key=lambda each: each.score)}


def _with_cause(flag: Finding, work: Work) -> Finding:
    """A slot may hold an equation, so in `34/5 = 7` the fault is not that it is no number."""
    text = work[flag.fields[0]].text if flag.code == "unreadable" and len(flag.fields) == 1 else ""
    if len({Work(side).peek() for side in text.split("=")[:10]} - {None}) < 2:
        return flag
    return replace(flag, message=(flag.message, " ", say("report.unequal-sides")))


def check_size(work: Work) -> None:
    for key, value in work.value.items() if isinstance(work.value, dict) else ():
        _check_length(value, key, MAX_STEPS)


def _check_length(value: object, key: str, limit: int) -> None:
    if isinstance(value, list) and len(value) > limit:
        raise InputError(say("given.too-many-entries", key=key, length=len(value), limit=limit))
    for item in value if isinstance(value, list) else value.values() if isinstance(value, dict) else ():
        if not isinstance(item, str):
            _check_length(item, key, MAX_ENTRIES)
