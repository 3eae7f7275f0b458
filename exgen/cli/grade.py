"""exgen grade"""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

import click

from exgen.cli.exercise_options import ExerciseOptions, exercise_options
from exgen.cli.language import error_language, told
from exgen.cli.options import FILE, bank_option, lang_option, progress, show, tell, templates_option
from exgen.course.identity import Person, Register
from exgen.course.marking import Result, UploadGrader, with_parts_followed, with_rivals_flagged
from exgen.document.blocks import Paragraph
from exgen.errors import InputError
from exgen.files.banks import Bank
from exgen.files.library import Library
from exgen.files.rubrics import read_rubric
from exgen.files.saving import save_all
from exgen.files.uploads import uploads_in
from exgen.grading.rubric import Rubric
from exgen.text import Inline, say

if TYPE_CHECKING:
    from exgen.lms.worksheet import Worksheet


@click.command("grade")
@click.argument("paths", nargs=-1, required=True, type=FILE, metavar="FILE|FOLDER|ZIP...")
@bank_option
@click.option("--rubric", "rubric_file", type=FILE, help="A TOML file of weights, penalties and scale.")
@click.option("--exercise", metavar="ID", help="The exercise of any file that names none.")
@click.option(
    "--problem",
    "problem_file",
    type=FILE,
    help="Mark against this problem, with no bank. The next five options state its exercise, as in `solve`.",
)
@exercise_options
@click.option("--json", "as_json", is_flag=True, help="Print one line of JSON for each submission.")
@click.option("--out", type=FILE, metavar="DIR", help="Write the gradebook, feedback and class report here.")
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
    worksheet_file: Path | None,
    columns: tuple[str, ...],
    drafts: bool,
    templates: Path | None,
    lang: str | None,
) -> None:
    """Mark submissions step by step: JSON, typed text, CSV, .xlsx or .ods."""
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
    grader = UploadGrader(library, register, rubric, exercise, problem)
    style_file = Path(options.style) if options.style and Path(options.style).is_file() else None
    lecturers_own = (bank, problem_file, style_file, rubric_file, worksheet_file, out)
    uploads = list(uploads_in(paths, filter(None, lecturers_own)))
    if not uploads:
        raise InputError((str(paths[0]), ": ", say("grade.no-file")))
    watched = progress(uploads, len(uploads), say("commands.progress.marking")) if out or as_json else uploads
    results: Iterable[Result] = with_parts_followed(
        result for upload in watched for result in grader.mark(upload)
    )
    if any(upload.sender for upload in uploads):
        results = with_rivals_flagged(results)
    kept, failures = [], set()
    for result in results:
        failure = (result.file, told(result.error))
        if not (result.person.group and failure in failures):  # Said once for all the members.
            _print(result, lang, as_json, in_full=out is None)
        if result.report is None:
            failures.add(failure)
        if out:
            kept.append(result)
    if out:
        _publish(kept, register.expected(), library.bank, rubric, worksheet, out, templates, lang)
    if failures:
        raise SystemExit(1)


def _one_line(message: Inline) -> str:
    """Whatever a student has put in the name of a file."""
    return "".join(c if c.isprintable() else " " for c in told(message))


def _worksheet(path: Path | None, columns: tuple[str, ...]) -> "Worksheet | None":
    if path is None:
        return None
    from exgen.lms.worksheet import HEADERS, read_worksheet

    overrides = {key.strip(): heading for key, _, heading in (column.partition("=") for column in columns)}
    if unknown := [key for key, heading in overrides.items() if key not in HEADERS or not heading]:
        cause = say("grade.bad-column", key=unknown[0], keys=", ".join(HEADERS))
        raise click.BadParameter(told(cause), param_hint="--column")
    return read_worksheet(path, overrides)


def _print(result: Result, lang: str, as_json: bool, in_full: bool) -> None:
    if as_json:
        click.echo(json.dumps(result.to_json(lang, error_language()), ensure_ascii=False))
    if result.report is None:
        tell(_one_line(say("grade.error", file=result.file, cause=result.error)))
    elif in_full and not as_json:
        from exgen.render.feedback import assessment
        from exgen.render.sheets import exercise_heading

        report, whose = result.report, " · ".join(filter(None, (result.file, result.report.student)))
        show(
            [
                exercise_heading(report.exercise, None),
                Paragraph(whose),
                *assessment(report, lang, report.rubric.scale),
                Paragraph(""),
            ],
            lang,
        )
        if withheld := report.withheld:
            tell(say("grade.withheld", number=len(withheld)))


def _publish(
    results: list[Result],
    expected: list[Person],
    bank: Bank | None,
    rubric: Rubric,
    worksheet: "Worksheet | None",
    out: Path,
    templates: Path | None,
    lang: str,
) -> None:
    from exgen.course.gradebook import gradebook
    from exgen.course.publishing import publish
    from exgen.lms.mark_files import MoodleGradebook, canvas_gradebook, feedback_zip
    from exgen.render.pdf import Typesetter
    from exgen.render.templates import Templates

    entries = gradebook(results, bank, expected)
    if worksheet:
        worksheet.add_notes(entries)
    listed = worksheet.people() if worksheet else {}
    moodle = MoodleGradebook.of(entries, listed)
    with Typesetter(out, templates) as typesetter:
        published = publish(entries, bank, rubric, lang, Templates(templates), typesetter, progress)
    files, title = published.files, (bank and bank.front.title) or "exgen"
    files[Path("gradebook-moodle.csv")] = moodle.text(rubric, title, lang)
    files[Path("gradebook-canvas.csv")] = canvas_gradebook(entries, rubric, title, lang)
    if any(entry.person.participant for entry in entries):
        files[Path("feedback.zip")] = feedback_zip(published.feedback, listed)
    if worksheet:
        files[Path("worksheet.csv")] = worksheet.filled(entries, rubric, lang)
    save_all({out / name: content for name, content in files.items()})
    for notice in (*(worksheet.notices(entries) if worksheet else ()), *moodle.notices()):
        tell(_one_line(notice))
    summary = say(
        "grade.summary",
        marked=sum(entry.score is not None for entry in entries),
        provisional=sum(entry.is_provisional for entry in entries),
        waiting=sum(bool(entry.notes) for entry in entries),
        report=str(out / "class-report.html"),
        gradebook=str(out / "gradebook.xlsx"),
    )
    tell(summary)
