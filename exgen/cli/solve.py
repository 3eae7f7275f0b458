"""exgen solve"""

from pathlib import Path

import click

from exgen.api import reference_submission
from exgen.cli.exercise_options import ExerciseOptions, exercise_options
from exgen.cli.language import told
from exgen.cli.options import (
    FILE,
    bank_option,
    lang_option,
    show,
    tell,
    templates_option,
)
from exgen.files.banks import Front
from exgen.files.json_toml import dump_json
from exgen.files.saving import save
from exgen.render.sheets import worked
from exgen.text import say


@click.command("solve")
@click.argument("problem", metavar="PROBLEM_FILE|ID")
@bank_option
@exercise_options
@click.option("--json", "as_json", is_flag=True, help="Print the solution as a submission.")
@click.option("--pdf", type=FILE, help="Write the solution to this PDF.")
@click.option(
    "--solutions",
    type=click.Choice(["brief", "full"]),
    default="full",
    show_default=True,
    help="How long the worked solution is.",
)
@templates_option
@lang_option
def command(
    problem: str,
    bank: Path | None,
    options: ExerciseOptions,
    as_json: bool,
    pdf: Path | None,
    solutions: str,
    templates: Path | None,
    lang: str | None,
) -> None:
    """Show the worked solution of a problem (typed text, JSON, or a solver's file) or of an exercise."""
    if as_json and pdf:
        raise click.UsageError(told(say("commands.json-or-pdf")))
    exercise, is_banked = options.load(problem, bank)
    if as_json:
        click.echo(dump_json(reference_submission(exercise, by_id=is_banked)), nl=False)
        return
    document = worked(exercise, brief=solutions == "brief")
    if pdf:
        from exgen.render.pdf import compile_pdf
        from exgen.render.templates import PrintedPaper, Templates

        source = Templates(templates).source("solutions", Front(lang=lang or "it"), [PrintedPaper(document)])
        save(pdf, compile_pdf(source, pdf.stem, pdf.parent, templates))
        tell(say("commands.wrote", path=str(pdf)))
    else:
        show(document, lang or "it")
