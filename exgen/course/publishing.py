"""Produces the files of a marked class: gradebook, feedback and class report."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from exgen.course.class_report import MARK_COLUMN, class_report, gradebook_rows
from exgen.course.gradebook import GradebookEntry
from exgen.course.marks_to_give import answers_to_read
from exgen.course.progress import Progress
from exgen.course.student_feedback import student_feedback
from exgen.course.volumes import Volume, run_size
from exgen.document.plain import plain_text
from exgen.files.banks import Bank, Front
from exgen.files.saving import unique_stem
from exgen.files.tables import csv_text, inert
from exgen.grading.rubric import Rubric
from exgen.render.page import html_page
from exgen.render.pdf import Typesetter
from exgen.render.spreadsheet import table_workbook
from exgen.render.templates import PrintedPaper, Templates
from exgen.text import say


@dataclass(slots=True)
class Published:
    files: dict[Path, str | bytes] = field(default_factory=dict)
    """By their path within the output folder."""
    feedback: list[tuple[GradebookEntry, bytes]] = field(default_factory=list)


def publish(
    entries: Sequence[GradebookEntry],
    bank: Bank | None,
    rubric: Rubric,
    lang: str,
    templates: Templates,
    typesetter: Typesetter,
    progress: Progress,
) -> Published:
    def words(key: str) -> str:
        return plain_text(say(key), lang)

    def front(title: str) -> Front:
        course, date = (bank.front.course, bank.front.date) if bank else (None, "")
        return Front(course, words(title), date, lang=lang)

    published, marked, taken = Published(), [entry for entry in entries if entry.answers], set[str]()
    stems = [
        unique_stem(entry.title if entry.person.id or entry.person.name else Path(entry.title).stem, taken)
        for entry in marked
    ]
    per_run = run_size(len(marked), typesetter.workers)
    feedback = Volume("document", "feedback", front("report.title"), templates, typesetter, per_run)
    # TeX is given each run's papers first, and works while the rest is written.
    writing = zip(progress(marked, len(marked), say("commands.progress.feedback")), stems, strict=True)
    while run := [
        (each, stem, student_feedback(each, rubric, lang)) for each, stem in islice(writing, per_run)
    ]:
        for entry, _, body in run:
            # Moodle gives one file to a whole group.
            reader = entry.person.group.name if entry.person.group else entry.title
            feedback.add(PrintedPaper(body, reader[:100]))
        feedback.flush()
        for entry, stem, body in run:
            page = html_page(words("report.title"), entry.title, body, lang)
            published.files[Path("feedback", f"{stem}.html")] = page

    report = class_report(entries, rubric, lang)
    summary = typesetter.submit(
        "class-report",
        templates.source("document", front("class.title"), [PrintedPaper(report)]),
    )
    published.files[Path("class-report.html")] = html_page(words("class.title"), "", report, lang)
    if answers := answers_to_read(entries):
        published.files[Path("answers.html")] = html_page(words("marks.answers"), "", answers, lang)
    published.files |= _gradebooks(entries, rubric, lang)

    pdfs = progress(feedback.single_papers(), len(marked), say("commands.progress.printing"))
    for index, pdf in enumerate(pdfs):
        published.files[Path("feedback", f"{stems[index]}.pdf")] = pdf
        published.feedback.append((marked[index], pdf))
    published.files[Path("class-report.pdf")] = summary.result().path.read_bytes()
    return published


def _gradebooks(entries: Sequence[GradebookEntry], rubric: Rubric, lang: str) -> dict[Path, str | bytes]:
    rows = list(gradebook_rows(entries, rubric, lang))
    cells = (
        [inert(value) if isinstance(value, str) else "" if value is None else f"{value:g}" for value in row]
        for row in rows
    )
    provisional = [(row, MARK_COLUMN) for row, entry in enumerate(entries, 2) if entry.is_provisional]
    workbook = table_workbook(plain_text(say("class.marks"), lang), rows, provisional)
    return {Path("gradebook.csv"): csv_text(cells), Path("gradebook.xlsx"): workbook}
