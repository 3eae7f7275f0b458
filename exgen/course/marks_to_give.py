"""What a person has to mark: the rows of the table to fill in, and the answers to read."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from exgen.course.gradebook import GradebookEntry, MarkedItem, not_marked
from exgen.course.hand_marks import ClassList
from exgen.course.papers import Papers
from exgen.course.result import Result
from exgen.document.blocks import Document, Heading, Paragraph
from exgen.document.plain import plain_text
from exgen.files.marks_table import MarkRow
from exgen.grading.rubric import Rubric
from exgen.paper import split_number
from exgen.render.feedback import decimal, finding_text
from exgen.render.sheets import worth
from exgen.syntax.numbers import shorten
from exgen.text import Inline, joined, say

MAX_REASON = 1000


@dataclass(frozen=True)
class MarksToGive:
    students: ClassList
    papers: Papers
    rubric: Rubric
    lang: str
    folder: Path
    """Where the table will be."""

    def rows(self, entries: Sequence[GradebookEntry]) -> list[MarkRow]:
        """Question by question, as one marks a pile of papers. The marks already given are among them."""
        numbered = [
            (split_number(each.item.number), row)
            for entry in filter(self.students.is_somebody, entries)
            for each in entry.items
            if (row := self._row(entry, each))
        ]
        rows = [row for _, row in sorted(numbered, key=lambda each: each[0])]
        return list(dict.fromkeys((*self._by_group(rows), *self._for_nobody(entries)))) or self._model()

    def _row(self, entry: GradebookEntry, marked: MarkedItem) -> MarkRow | None:
        reasons, hand = list(reasons_for(marked, entry)), marked.hand
        if not (reasons or hand or marked.is_on_paper):
            return None
        maximum = marked.points or self.rubric.scale
        score = marked.graders_score
        row = MarkRow(
            self.students.label(entry),
            self.papers.label(marked.item),
            name=entry.person.name,
            maximum=decimal(maximum, self.lang),
            grader="" if score is None else decimal(self.rubric.mark(score, maximum), self.lang),
            reason=self._words(
                joined(reasons, " | ") or say("marks.reason.given" if hand else "marks.reason.paper")
            ),
            files=" | ".join(dict.fromkeys(each.file for each in marked.results) or entry.files),
        )
        if not hand or not hand.source:
            return row
        points = "" if hand.points is None else decimal(hand.points, self.lang, places=6)
        return replace(row, points=points, comment=hand.comment, source=_path_from(self.folder, hand.source))

    def _by_group(self, rows: list[MarkRow]) -> Iterator[MarkRow]:
        """A group's work is marked once, unless its members' rows differ."""
        alike: dict[MarkRow, list[MarkRow]] = {}
        for row in rows:
            group = "".join(map(self.students.group_of, self.students.find(row.student)))
            alike.setdefault(replace(row, student=group, name="") if group else row, []).append(row)
        for shared, members in alike.items():
            named = list(map(self.students.label, self.students.find(shared.student)))
            if len(members) > 1 and set(named) == {row.student for row in members}:
                yield replace(shared, name=", ".join(row.name for row in members))
            else:
                yield from members

    def _for_nobody(self, entries: Sequence[GradebookEntry]) -> Iterator[MarkRow]:
        """For a file that could not be marked, the lecturer says whose it is and what it answers."""
        for entry in entries:
            for result in unplaced(entry, self.students):
                student = self.students.label(entry) if self.students.is_somebody(entry) else ""
                reason = self._words(not_marked(result))
                yield MarkRow(student, name=entry.person.name, reason=reason, files=result.file)

    def _model(self) -> list[MarkRow]:
        """With no roster and no files, nobody is known yet."""
        items = self.papers.possible(())[0].items if self.papers.outline.own else []
        reason = self._words(say("marks.reason.model"))
        return [
            MarkRow(
                exercise=item.number,
                maximum=decimal(item.points or self.rubric.scale, self.lang),
                reason=reason,
            )
            for item in items
        ]

    def _words(self, text: Inline) -> str:
        return shorten(plain_text(text, self.lang), MAX_REASON)


def unplaced(entry: GradebookEntry, students: ClassList) -> list[Result]:
    """What could not be marked, unless a person will see it while marking one of the items."""
    is_listed = any(each.doubts or each.is_own or (each.hand and not each.reports) for each in entry.items)
    return [] if is_listed and students.is_somebody(entry) else [each for each in entry.results if each.error]


def reasons_for(marked: MarkedItem, entry: GradebookEntry) -> Iterator[Inline]:
    """Why a person has to look at it, or had to."""
    if marked.is_own:
        yield say("marks.reason.own")
        sent = marked.results or [each for each in entry.results if not each.report]
        yield from map(finding_text, (flag for each in sent for flag in each.doubts))
    else:
        yield from (finding_text(flag) for each in marked.results for flag in each.awaits)
    yield from (
        finding_text(flag) for each in marked.results if each.graded for flag in each.graded.marks.flags
    )
    if len({each.graded.score for each in marked.results if each.graded}) > 1:
        yield say("marks.reason.twice")
    yield from marked.doubts
    codes = {flag.code for each in entry.items for report in each.reports for flag in report.marks.flags}
    if not (marked.is_own or marked.results) and codes & {"further-work", "lone-sheet"}:
        yield say("marks.reason.elsewhere")


def _path_from(folder: Path, table: Path) -> str:
    """On Windows no relative path leads to another drive."""
    folder = folder.resolve()
    return Path(os.path.relpath(table, folder) if table.anchor == folder.anchor else table).as_posix()


def answers_to_read(entries: Sequence[GradebookEntry]) -> Document:
    """The typed work that exgen does not mark, question by question."""
    kept = [
        (each, entry, result)
        for entry in entries
        for each in entry.items
        for result in each.results
        if result.text and not result.report
    ]
    document: Document = []
    last = None
    for each, entry, result in sorted(kept, key=lambda found: split_number(found[0].item.number)):
        if each.item.number != last:
            last = each.item.number
            document.append(Heading(joined((say("common.exercise", number=last), worth(each.points))), 1))
        document.append(Heading(entry.title, 2, result.file))
        document += (Paragraph(line) for line in result.text.split("\n") if line.strip())
    return document
