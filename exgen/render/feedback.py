"""A report as a student reads it: the mark, their own work with its marks, and how it adds up."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice
from math import floor

from exgen.document.blocks import (
    Block,
    Bullets,
    Cell,
    Document,
    Heading,
    Mark,
    Paragraph,
    Table,
    Tone,
    listing,
    paragraph,
)
from exgen.document.forms import Field, Group, Repeat, Slot
from exgen.document.plain import plain_text
from exgen.document.work import Work
from exgen.exercise import Exercise
from exgen.files.marks_table import HandMark
from exgen.grading.marks import Finding
from exgen.grading.mistakes import is_a_slip
from exgen.kind import shown_value
from exgen.own_names import Shown
from exgen.report import Report
from exgen.syntax.numbers import shorten
from exgen.text import Inline, Strong, joined, say

MAX_STEPS_SHOWN = 40


def decimal(value: Fraction, lang: str = "en", places: int = 2) -> str:
    """With at most so many places, and the language's separator."""
    text = f"{floor(value * 10**places + Fraction(1, 2)) / 10**places:.{places}f}".rstrip("0").rstrip(".")
    return text.replace(".", ",") if lang == "it" else text


def by_hand(hand: HandMark, reports: Sequence[Report], lang: str) -> Document:
    """The lecturer's mark and comment. The grader's own sum would contradict them, so it is left out."""
    comment = [paragraph(say("marks.comment"), hand.comment, tone=Tone.REMARK)] * bool(hand.comment)
    if hand.points is None:
        return list(comment)
    figures = {"mark": decimal(hand.points, lang), "scale": decimal(hand.maximum, lang)}
    document: Document = [
        paragraph(say("report.mark", **figures), say("marks.given"), tone=Tone.RESULT),
        *comment,
    ]
    for report in reports:
        if report.findings:
            mistakes = Bullets(tuple(finding_text(each, named=True) for each in report.findings))
            document += [Heading(say("marks.findings")), Paragraph(say("marks.findings-note")), mistakes]
        document += _marked_work(report)
    return document


def assessment(
    report: Report, lang: str, scale: Fraction, *, with_work: bool = True, for_teacher: bool = False
) -> Document:
    """Only the teacher is shown the mistakes that may be the grader's own misreading."""
    verdict = _verdict(report, lang, scale, for_teacher)
    report = report if for_teacher else report.for_student()
    marks = report.marks
    return [
        *verdict,
        *_section("report.findings", marks.findings, named=True),
        *_section("report.flags", marks.flags),
        *_section("report.consequences", marks.consequences),
        *_section("report.remarks", marks.remarks),
        *(_marked_work(report) if with_work else []),
        *_sum(report, lang, scale),
    ]


def for_review(report: Report, lang: str, scale: Fraction) -> Document:
    """For a lecturer who has the flags and the points before them: every mistake, and then the work."""
    marks = report.marks
    return [
        *_section("report.findings", marks.findings, named=True),
        *_marked_work(report)[1:],
        *_section("report.consequences", marks.consequences),
        *_section("report.remarks", marks.remarks),
        *_sum(report, lang, scale),
    ]


def _sum(report: Report, lang: str, scale: Fraction) -> Document:
    sums = [
        (share.label, decimal(share.earned * scale, lang), decimal(share.available * scale, lang))
        for share in report.marks.shares
    ]
    exact, mark = decimal(report.score * scale, lang), decimal(report.rubric.mark(report.score, scale), lang)
    total = (
        Strong(say("report.total" if mark == exact else "report.rounded-total")),
        Strong(mark),
        Strong(decimal(scale, lang)),
    )
    header = (say("report.step"), say("report.earned"), say("report.available"))
    return [
        Heading(say("report.sum")),
        Table(listing(header, [*sums, total]).rows, (1, len(sums) + 1), align="prr"),
    ]


def _marked_work(report: Report) -> Document:
    if not (work := list(_work(report))):
        return []
    legend = [Paragraph(say("report.legend"), Tone.REMARK)] if report.marks.marked_fields() else []
    return [Heading(say("report.work")), *work, *legend]


def _verdict(report: Report, lang: str, scale: Fraction, for_teacher: bool) -> Document:
    figures = {"mark": decimal(report.rubric.mark(report.score, scale), lang), "scale": decimal(scale, lang)}
    mistakes = say("report.mistakes", count=len(report.findings)) if report.findings else ""
    if not report.is_provisional:
        has_slips = any(is_a_slip(remark.code) for remark in report.marks.remarks)
        praise = say("report.see-remarks" if has_slips else "report.perfect")
        return [paragraph(say("report.mark", **figures), mistakes or praise, tone=Tone.RESULT)]
    mark = say("report.provisional-mark", **figures), say("report.provisional")
    if not (count := len(report.withheld)):
        return [paragraph(*mark, mistakes, tone=Tone.WARNING)]
    withheld = say("report.withheld", count=count) if for_teacher else say("report.doubt")
    return [paragraph(*mark, withheld, tone=Tone.WARNING)]


def finding_text(finding: Finding, *, named: bool = False) -> Inline:
    place = say("form.tableau-number", number=finding.tableau) if finding.tableau else ""
    title = joined((place, say(f"codes.{finding.code}.name") if named else ""), " · ")
    return joined((Strong((title, ".")), finding.message)) if title else finding.message


def _section(key: str, findings: Sequence[Finding], named: bool = False) -> Document:
    return (
        [Heading(say(key)), Bullets(tuple(finding_text(f, named=named) for f in findings))]
        if findings
        else []
    )


def filled_form(exercise: Exercise, work: Work) -> Document:
    """Just as it was filled in, with no marks."""
    groups = islice(Shown(exercise).form().groups(work), 2 * MAX_STEPS_SHOWN)
    return [block for group in groups for block in _group(group, work, {})]


def _work(report: Report) -> Iterator[Block]:
    work, shown, marks = report.work, report.marks.shown, report.marks.marked_fields()
    for part in Shown(report.exercise).form().parts:
        if not isinstance(part, Repeat):
            yield from _group(part, work, marks)
        elif shown:
            yield from shown()[: 2 * MAX_STEPS_SHOWN]
        else:
            for index in range(min(len(work[part.path].items()), MAX_STEPS_SHOWN)):
                yield from _group(part.copy(index), work, marks)


def _before_answer(label: Inline) -> Inline:
    return label if plain_text(label, "it").endswith("?") else (label, ":")


def _group(group: Group, work: Work, marks: dict[str, Mark]) -> Iterator[Block]:
    def cell(item: Slot | Inline) -> Cell:
        if not isinstance(item, Slot):
            return Cell(item)
        value = shown_value(item, work)
        mark = next(
            (mark for path, mark in marks.items() if f"{item.path}.".startswith(f"{path}.")), Mark.NONE
        )
        return Cell(shorten(value, 60) if isinstance(value, str) else value, mark if value else Mark.NONE)

    def is_filled(field: Field) -> bool:
        return any(not work[slot.path].is_blank for slot in field.slots)

    fields = list(filter(is_filled, group.fields))
    if fields:
        yield Heading(group.label, 3)
    if singles := [
        (Cell(_before_answer(field.label)), cell(field.slots[0])) for field in fields if len(field.slots) == 1
    ]:
        yield Table(tuple(singles), align="rl")
    for field in (field for field in fields if len(field.slots) > 1):
        rows = [
            row
            for row in field.cells
            if not any(isinstance(item, Slot) for item in row)
            or any(isinstance(item, Slot) and not work[item.path].is_blank for item in row)
        ]
        rules = field.row_rules if len(rows) == len(field.cells) else ()
        labelled = tuple(
            (Cell("" if i else _before_answer(field.label)), *map(cell, row)) for i, row in enumerate(rows)
        )
        yield Table(labelled, rules, tuple(j + 1 for j in field.column_rules), "r")
