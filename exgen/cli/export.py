"""exgen export"""

from pathlib import Path

import click

from exgen.cli.options import FILE, lang_option, progress, tell
from exgen.errors import InputError, RequestError
from exgen.files.archives import zipped
from exgen.files.banks import Bank, read_bank
from exgen.files.decoding import MEGABYTE
from exgen.files.saving import file_stem, save, save_all, unique_stem
from exgen.paper import Item, Paper
from exgen.text import say

LARGE_UPLOAD = 20 * MEGABYTE


@click.command("export")
@click.argument("target", type=click.Choice(["moodle", "qti12", "qti21", "xlsx"]))
@click.argument("bank_file", type=FILE, metavar="BANK")
@click.option(
    "-o",
    "--output",
    type=FILE,
    required=True,
    metavar="PATH",
    help="The file to write; for xlsx, a folder or a .zip.",
)
@click.option(
    "--limit", type=click.IntRange(1), metavar="N", help="Export at most N variants of each exercise."
)
@lang_option
def command(target: str, bank_file: Path, output: Path, limit: int | None, lang: str | None) -> None:
    """Export a bank as questions (Moodle XML; QTI 1.2 for Canvas; QTI 2.1) or as answer forms."""
    bank = read_bank(bank_file)
    lang = lang or bank.front.lang
    if not (bank.exercises or bank.questions):
        raise InputError(say("export.empty", file=str(bank_file)))
    if output.resolve() == bank_file.resolve():
        raise RequestError(say("export.same-file", file=str(output)))
    if target == "xlsx":
        _export_forms(bank, output, lang)
        return
    from exgen.lms.moodle import moodle_xml
    from exgen.lms.pools import pools
    from exgen.lms.qti12 import qti12_package
    from exgen.lms.qti21 import qti21_package

    drawn, title = pools(bank, lang, limit, tell), bank.front.title or bank_file.stem
    output = (
        output / f"{file_stem(title)}.{'xml' if target == 'moodle' else 'zip'}" if output.is_dir() else output
    )
    content: bytes | str
    if target == "qti12":
        content = qti12_package(title, drawn, lang, tell)
    else:
        content = moodle_xml(title, drawn, lang) if target == "moodle" else qti21_package(title, drawn, lang)
    save(output, content)
    questions = sum(len(pool.tasks) for pool in drawn)
    tell(say("export.wrote-questions", path=str(output), questions=questions, count=len(drawn)))
    if len(content) > LARGE_UPLOAD:
        tell(say("export.large", megabytes=len(content) // MEGABYTE))


def _export_forms(bank: Bank, output: Path, lang: str) -> None:
    from exgen.render.spreadsheet import paper_workbook

    if not bank.exercises:
        raise RequestError(say("export.only-own"))
    forms = [(f"{a.student} {a.name}", a.student, bank.whole_paper(a)) for a in bank.assignments]
    forms = forms or [(variant.name, "", bank.whole_paper(variant)) for variant in bank.variants]
    if output.suffix.lower() == ".xlsx":
        if len(forms) > 1:
            raise RequestError(say("export.several-papers", papers=len(forms)))
        _, student, paper = forms[0] if forms else ("", "", bank.whole_paper())
        save(output, paper_workbook(paper, student, lang))
        tell(say("commands.wrote", path=str(output)))
        return
    forms = forms or (
        [("form", "", bank.whole_paper())]
        if bank.is_exam
        else [(each.id, "", Paper.of([Item("1", each)])) for each in bank.exercises]
    )
    taken: set[str] = set()
    files: dict[str, bytes | str] = {
        f"{unique_stem(name, taken)}.xlsx": paper_workbook(paper, student, lang)
        for name, student, paper in progress(forms, len(forms), say("commands.progress.forms"))
    }
    save_all(
        {output: zipped(files)}
        if output.suffix.lower() == ".zip"
        else {output / name: content for name, content in files.items()}
    )
    tell(say("export.wrote-forms", count=len(files), path=str(output)))
