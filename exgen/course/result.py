"""What marking gives for one exercise of one file."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from exgen.course.identity import Evidence, Person
from exgen.course.scanned_work import Scan
from exgen.document.plain import plain_text
from exgen.exercise import Exercise
from exgen.files.banks import Assignment
from exgen.files.marks_table import HandMark
from exgen.files.student_ids import id_number_key
from exgen.grading.doubt import beyond_doubt
from exgen.grading.marks import Finding, Share
from exgen.grading.rubric import Rubric
from exgen.lp.numbers import ONE
from exgen.paper import Item
from exgen.report import FORMAT, Report, findings_json, json_score
from exgen.text import Inline, say, series


@dataclass(frozen=True, slots=True)
class Result:
    """One exercise of one file: its report, or why it has none. With neither, a person has to mark it."""

    file: str
    person: Person
    assignment: Assignment | None = None
    report: Report | None = None
    error: Inline = ""
    evidence: Evidence = Evidence.WRITTEN
    is_lone_sheet: bool = False
    doubts: tuple[Finding, ...] = ()
    """Those of the report's flags that are about the file and its sender, not the work."""
    item: Item | None = None
    """Its place on the paper, where that is known and no report tells it."""
    text: str = ""
    """Typed work as it stands."""
    hand: HandMark | None = None
    overruled: Report | None = None
    """The grader's report, if a person has given the points."""
    lost_parts: tuple[str, ...] = ()
    """The numbers of the missing parts that its text may hold."""
    scan: Scan | None = None
    """For work on paper."""

    @property
    def number(self) -> str:
        return self.item.number if self.item else ""

    @property
    def item_id(self) -> str:
        """Empty if it is not known what the work answers."""
        return self.report.exercise.id if self.report else self.item.id if self.item else ""

    @property
    def exercise(self) -> Exercise | None:
        """The one that was marked, or whose scanned pages await a person."""
        if self.report:
            return self.report.exercise
        content = self.item.content if self.scan and self.item else None
        return content if isinstance(content, Exercise) else None

    @property
    def awaits(self) -> tuple[Finding, ...]:
        """Why scanned work has no mark yet."""
        is_settled = self.hand and self.hand.points is not None
        return self.scan.flags if self.scan and not (self.report or is_settled) else ()

    @property
    def graded(self) -> Report | None:
        """The report as the grader made it."""
        return self.overruled or self.report

    @property
    def author(self) -> tuple[str, str]:
        """What one person's results have in common."""
        person = self.person
        if person.account:
            return "lms", person.account
        if person.id:
            return "id", person.id if self.assignment else id_number_key(person.id)
        return "file", self.file

    def to_json(self, rubric: Rubric, lang: str, error_lang: str = "en") -> dict[str, Any]:
        if self.error:
            return {"file": self.file, "error": plain_text(self.error, error_lang)}
        line = {
            "file": self.file or None,
            **(self.report.to_json(lang) if self.report else self._unmarked(rubric, lang)),
        }
        if hand := self.hand:
            points = None if hand.points is None else float(hand.points)
            line["by_hand"] = {"points": points, "maximum": float(hand.maximum), "comment": hand.comment}
        return line | ({"grader": self.overruled.to_json(lang)} if self.overruled else {})

    def _unmarked(self, rubric: Rubric, lang: str) -> dict[str, Any]:
        """In the shape of a report. It has no score until a person gives one."""
        hand = self.hand
        score = hand.points / hand.maximum if hand and hand.points is not None else None
        return {
            "format": FORMAT,
            "exercise": self.item and self.item.id,
            "number": self.number or None,
            "student": self.person.id or self.person.name or None,
            "score": None if score is None else json_score(score),
            "mark": None if score is None else float(rubric.mark(score)),
            "scale": float(rubric.scale),
            "provisional": score is None,
            **{key: [] for key in ("findings", "consequences", "remarks", "flags", "steps")},
            "flags": findings_json(self.awaits, lang),
        }

    def with_hand_mark(self, item: Item, hand: HandMark) -> "Result":
        """The points settle every flag. A mistake stays only if the mark can bear it out."""
        if not self.report or hand.points is None:
            return replace(self, item=item, hand=hand)
        report, score = self.report, hand.points / hand.maximum
        is_confirmed = hand.points == report.rubric.mark(report.score, hand.maximum)
        marks = report.marks if is_confirmed else beyond_doubt(report.marks)
        if score == 1:
            marks = replace(marks, findings=(), consequences=())
        marks = replace(marks, shares=(Share(say("marks.title"), ONE, score),), flags=())
        return replace(self, item=item, hand=hand, report=replace(report, marks=marks), overruled=report)

    def with_lost_parts(self, numbers: Iterable[str]) -> "Result":
        """Flagged for these, in place of those that it had."""
        numbers = tuple(numbers)
        if not self.report or numbers == self.lost_parts:
            return self
        flags = [flag for flag in self.report.marks.flags if flag != _further_work(self.lost_parts)]
        marks = replace(self.report.marks, flags=(*flags, *[_further_work(numbers)] * bool(numbers)))
        return replace(self, report=replace(self.report, marks=marks), lost_parts=numbers)

    def with_flag(self, code: str, message: Inline) -> "Result":
        return replace(self, report=self.report and self.report.with_flag(Finding(code, message)))


def _further_work(numbers: Sequence[str]) -> Finding:
    return Finding("further-work", say("class.other-parts", numbers=series(numbers), count=len(numbers)))
