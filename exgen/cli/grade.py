"""exgen grade"""

import json
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from exgen.cli.exercise_options import ExerciseOptions, exercise_options
from exgen.cli.language import error_language, one_line, told
from exgen.cli.options import FILE, bank_option, lang_option, progress, show, tell, templates_option
from exgen.course.gradebook import GradebookEntry, add_up, entries_of, in_the_class
from exgen.course.hand_marks import HandMarking, with_hand_marks
from exgen.course.identity import Register
from exgen.course.marking import UploadGrader
from exgen.course.marks_folder import MarksTables
from exgen.course.papers import Papers
from exgen.course.progress import silently
from exgen.course.result import Result
from exgen.document.blocks import Heading, Paragraph
from exgen.errors import InputError
from exgen.exercise import Exercise
from exgen.files.library import Library
from exgen.files.rubrics import read_rubric
from exgen.files.saving import save_all
from exgen.files.uploads import Upload, uploads_in
from exgen.grading.rubric import Rubric
from exgen.text import Inline, say

if TYPE_CHECKING:
    from exgen.lms.marked_class import MarkedClass
    from exgen.lms.worksheet import Worksheet


@click.command("grade")
@click.argument("paths", nargs=-1, type=FILE, metavar="[FILE|FOLDER|ZIP]...")
@bank_option
@click.option("--rubric", "rubric_file", type=FILE, help="A TOML file of weights, penalties and scale.")
@click.option("--exercise", metavar="ID", help="The exercise of any file that names none.")
@click.option(
    "--problem",
    "problem_file",
    type=FILE,
    help="Mark against this problem, with no bank. The next six options state its exercise, as in `solve`.",
)
@exercise_options
@click.option("--json", "as_json", is_flag=True, help="Print one line of JSON for each submission.")
@click.option("--out", type=FILE, metavar="DIR", help="Write the gradebook, feedback and class report here.")
@click.option(
    "--marks",
    "marks_files",
    type=FILE,
    multiple=True,
    help="A table of marks by hand, with the columns student, exercise, points and comment.",
)
@click.option("--worksheet", "worksheet_file", type=FILE, help="Moodle's grading worksheet, to fill in.")
@click.option(
    "--column",
    "columns",
    multiple=True,
    metavar="KEY=HEADING",
    help="A worksheet heading, such as identifier, grade, maximum, comments, name, id, status or group.",
)
@click.option("--drafts", is_flag=True, help="Give a mark to work that the worksheet calls a draft.")
@templates_option
@lang_option
def command(
    paths: tuple[Path, ...],
    bank: Path | None,
    rubric_file: Path | None,
    exercise: str | None,
    problem_file: Path | None,
    options: ExerciseOptions,
    as_json: bool,
    out: Path | None,
    marks_files: tuple[Path, ...],
    worksheet_file: Path | None,
    columns: tuple[str, ...],
    drafts: bool,
    templates: Path | None,
    lang: str | None,
) -> None:
    """Mark submissions step by step: JSON, typed text, CSV, .xlsx, .ods, or the folder that `scan` wrote."""
    if not (paths or marks_files or (bank and (out or worksheet_file))):
        raise click.UsageError(told(say("grade.nothing-given")))
    if problem_file and (bank or exercise):
        raise click.UsageError(told(say("grade.problem-and-bank")))
    if not problem_file and options != ExerciseOptions():
        raise click.UsageError(told(say("grade.options-need-problem")))
    problem = options.read(problem_file) if problem_file else None
    library, rubric, worksheet = (
        Library.of(bank),
        read_rubric(rubric_file),
        _worksheet(worksheet_file, columns),
    )
    lang = lang or (library.bank.front.lang if library.bank else "it")
    out = out or (Path("out") if worksheet else None)
    register = Register(library.bank, worksheet.people() if worksheet else None, drafts)
    papers = Papers(library, problem)
    style_file = Path(options.style) if options.style and Path(options.style).is_file() else None
    lecturers_own = (bank, problem_file, style_file, rubric_file, worksheet_file, out, *marks_files)
    tables = {path.resolve() for path in marks_files}
    given = [path for path in paths if path.resolve() not in tables]
    uploads = _uploads(given, list(filter(None, lecturers_own)), papers, rubric, lang)
    marks = MarksTables.read(marks_files, out, [upload.name for upload in uploads], papers.exam)
    if paths and not (uploads or marks_files or marks.rows() or papers.outline.own):
        raise InputError((str(paths[0]), ": ", say("grade.no-file")))
    grader = UploadGrader(papers, register, rubric, exercise)
    results = grader.mark_all(uploads, progress if out or as_json else silently)
    entries: list[GradebookEntry] = []
    if out or marks_files:
        results = list(results)
        entries = _gradebook(results, marks, HandMarking(papers, register, rubric.scale))
        results = with_hand_marks(results, entries)
    has_failures = _print_all(results, rubric, lang, as_json, in_full=out is None)
    if out:
        from exgen.lms.marked_class import MarkedClass

        _publish(MarkedClass(entries, papers, register, rubric, lang, worksheet), marks, out, templates)
    if has_failures:
        raise SystemExit(1)


def _uploads(paths: list[Path], skip: list[Path], papers: Papers, rubric: Rubric, lang: str) -> list[Upload]:
    """A folder that `scan` wrote gives one for each student."""
    uploads = list(uploads_in(paths, skip))
    found = (Path(upload.name) for upload in uploads if Path(upload.name).name == "readings.jsonl")
    if not (readings := list(dict.fromkeys(path for path in found if path.is_file()))):
        return uploads
    from exgen.cli.scan import scanned_uploads

    scanned, own_files = scanned_uploads([path.parent for path in readings], papers, rubric, lang)
    others = [path for path in paths if path not in readings]
    return [*scanned, *uploads_in(others, [*skip, *own_files])]


def _gradebook(results: list[Result], marks: MarksTables, marking: HandMarking) -> list[GradebookEntry]:
    entries = entries_of(results, marking.register)
    marking.give(marks.rows(), entries)
    for notice in (*marks.told(), *marking.notices):
        tell(one_line(notice))
    entries = in_the_class(entries, marking.papers, marking.register)
    add_up(entries, marking.papers, is_on_paper=not results)
    return entries


def _worksheet(path: Path | None, columns: tuple[str, ...]) -> "Worksheet | None":
    if path is None:
        return None
    from exgen.lms.worksheet import HEADERS, read_worksheet

    overrides = {key.strip(): heading for key, _, heading in (column.partition("=") for column in columns)}
    if unknown := [key for key, heading in overrides.items() if key not in HEADERS or not heading]:
        cause = say("grade.bad-column", key=unknown[0], keys=", ".join(HEADERS))
        raise click.BadParameter(told(cause), param_hint="--column")
    return read_worksheet(path, overrides)


def _print_all(results: Iterable[Result], rubric: Rubric, lang: str, as_json: bool, in_full: bool) -> bool:
    """Returns whether some file could not be marked."""
    failures, error_lang = set(), error_language()
    for result in results:
        failure = (result.file, result.error and told(result.error))
        if result.person.group and failure in failures:  # Said once for all the members.
            continue
        if as_json:
            click.echo(json.dumps(result.to_json(rubric, lang, error_lang), ensure_ascii=False))
        if result.error:
            failures.add(failure)
            tell(one_line(say("grade.error", file=result.file, cause=result.error)))
        elif in_full and not as_json:
            _show(result, lang)
    return bool(failures)


def _show(result: Result, lang: str) -> None:
    from exgen.course.student_feedback import verdict
    from exgen.render.sheets import exercise_heading

    report, person = result.report, result.person
    title = say("common.exercise", number=result.number) if result.item else say("marks.answers")
    heading = exercise_heading(report.exercise, None) if report else Heading(title, 1)
    whose = " · ".join(filter(None, (result.file, person.id or person.name)))
    is_awaited = bool(result.file) or not (result.item and isinstance(result.item.content, Exercise))
    body = verdict([report] if report else [], result.hand, is_awaited, None, lang)
    show([heading, Paragraph(whose), *body, Paragraph("")], lang)
    for flag in result.awaits:
        tell(flag.message)
    if report and report.withheld:
        tell(say("grade.withheld", number=len(report.withheld)))


def _publish(marked: "MarkedClass", marks: MarksTables, out: Path, templates: Path | None) -> None:
    from exgen.render.pdf import Typesetter
    from exgen.render.templates import Templates

    if marked.worksheet:
        marked.worksheet.add_notes(marked.entries)
    with Typesetter(out, templates) as typesetter:
        files = marked.files(Templates(templates), typesetter, progress)
    tables, to_fill = marks.to_write(out, marked.marks_to_give(out), marked.lang)
    save_all({out / name: content for name, content in files.items()} | tables)
    for notice in marked.notices():
        tell(one_line(notice))
    for line in _summary(marked.entries, out, to_fill):
        tell(line)


def _summary(entries: Sequence[GradebookEntry], out: Path, to_fill: Path) -> Iterator[Inline]:
    yield say(
        "grade.summary",
        marked=sum(entry.score is not None for entry in entries),
        provisional=sum(entry.is_provisional for entry in entries),
        waiting=sum(bool(entry.notes) for entry in entries),
        report=str(out / "class-report.html"),
        gradebook=str(out / "gradebook.xlsx"),
    )
    if incomplete := sum(bool(entry.awaited) for entry in entries):
        yield say("marks.incomplete", number=incomplete)
    is_open = any(each.is_provisional or each.score is None for entry in entries for each in entry.answers)
    if is_open or not any(entry.answers for entry in entries):
        yield say("marks.fill-in", path=str(to_fill))
