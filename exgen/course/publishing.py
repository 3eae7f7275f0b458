"""Produces the files of a marked class: gradebook, feedback and class report."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from exgen.course.class_report import MARK_COLUMN, class_report, gradebook_rows
from exgen.course.gradebook import GradebookEntry
from exgen.course.marks_to_give import answers_to_read
from exgen.course.progress import Progress
from exgen.course.student_feedback import student_feedback
from exgen.document.plain import plain_text
from exgen.files.banks import Bank, Front
from exgen.files.saving import unique_stem
from exgen.files.tables import csv_text, inert
from exgen.grading.rubric import Rubric
from exgen.render.page import html_page
from exgen.render.pdf import Typesetter
from exgen.render.splitting import papers_of
from exgen.render.spreadsheet import table_workbook
from exgen.render.templates import PrintedPaper, Templates
from exgen.text import say

MAX_PAPERS_PER_RUN = 150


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
        return Front(
            bank.front.course if bank else None, words(title), bank.front.date if bank else "", lang=lang
        )

    published, taken = Published(), set[str]()
    rows = list(gradebook_rows(entries, rubric, lang))
    cells = (
        [inert(value) if isinstance(value, str) else "" if value is None else f"{value:g}" for value in row]
        for row in rows
    )
    published.files[Path("gradebook.csv")] = csv_text(cells)
    provisional = [(row, MARK_COLUMN) for row, entry in enumerate(entries, 2) if entry.is_provisional]
    published.files[Path("gradebook.xlsx")] = table_workbook(words("class.marks"), rows, provisional)
    report = class_report(entries, rubric, lang)
    published.files[Path("class-report.html")] = html_page(words("class.title"), "", report, lang)
    if answers := answers_to_read(entries):
        published.files[Path("answers.html")] = html_page(words("marks.answers"), "", answers, lang)
    summary = typesetter.submit(
        "class-report", templates.source("document", front("class.title"), [PrintedPaper(report)])
    )

    marked = [entry for entry in entries if entry.answers]
    stems = [
        unique_stem(entry.title if entry.person.id or entry.person.name else Path(entry.title).stem, taken)
        for entry in marked
    ]
    size = min(MAX_PAPERS_PER_RUN, max(10, -(-len(marked) // typesetter.workers)))
    jobs, batch = [], []
    for index, entry in enumerate(progress(marked, len(marked), say("commands.progress.feedback"))):
        body = student_feedback(entry, rubric, lang)
        published.files[Path("feedback", f"{stems[index]}.html")] = html_page(
            words("report.title"), entry.title, body, lang
        )
        # Moodle gives one file to a whole group.
        reader = entry.person.group.name if entry.person.group else entry.title
        batch.append(templates.typeset(PrintedPaper(body, reader[:100]), lang))
        if len(batch) == size or index == len(marked) - 1:
            jobs.append(
                typesetter.submit("feedback", templates.fill("document", front("report.title"), batch))
            )
            batch = []
    pdfs = (pdf for job in jobs for pdf in papers_of(job.result()))
    for index, pdf in enumerate(progress(pdfs, len(marked), say("commands.progress.printing"))):
        published.files[Path("feedback", f"{stems[index]}.pdf")] = pdf
        published.feedback.append((marked[index], pdf))
    published.files[Path("class-report.pdf")] = summary.result().path.read_bytes()
    return published
