"""Prints a bank: the papers, their solutions, and for a class the answer key and the fairness table."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from math import ceil
from pathlib import Path

from msgspec import structs

from exgen.course.answer_key import answer_key
from exgen.course.fairness_table import Fairness
from exgen.course.progress import Progress, silently
from exgen.course.volumes import PAPERS_PER_RUN, Volume, run_size
from exgen.document.blocks import Block, Document, Table
from exgen.document.plain import plain_text
from exgen.exercise import Exercise
from exgen.files.banks import Assignment, Bank, Front
from exgen.files.decoding import located
from exgen.files.saving import save, unique_stem
from exgen.kinds import kind_of
from exgen.paper import Paper
from exgen.render.latex import pictures
from exgen.render.pdf import Typesetter
from exgen.render.sheets import solutions, stated
from exgen.render.templates import PrintedPaper, Templates
from exgen.text import Inline, joined, say

_BLANK_CELL = "\u2003\u2003"


@dataclass(frozen=True, slots=True)
class Copy:
    """One paper, and whose it is."""

    paper: Paper
    holder: Inline = ""
    stem: str = ""
    is_named: bool = False


@dataclass(slots=True)
class Printed:
    files: dict[Path, str | bytes | Path] = field(default_factory=dict)
    """By their path within the output folder. A Path as content lasts as long as the Typesetter."""
    fairness: Document = field(default_factory=list)


def copies(bank: Bank, students: Sequence[Assignment] | None = None) -> tuple[list[Copy], list[Copy]]:
    """The papers to hand out, and those to solve: students who share a version share its solution."""
    taken: set[str] = set()
    versions = [Copy(bank.whole_paper(v), say("sheet.variant", name=v.name), v.name) for v in bank.variants]
    personal = [
        Copy(
            bank.whole_paper(each),
            joined(
                (each.name, each.student, say("sheet.variant", name=each.variant) if each.variant else ""),
                " · ",
            ),
            unique_stem(f"{each.student} {each.name}", taken),
            is_named=True,
        )
        for each in (bank.assignments if students is None else students)
    ]
    single = [] if personal or versions else [Copy(bank.whole_paper())]
    return personal or versions or single, versions or personal or single


def _statements(copy: Copy, bank: Bank) -> PrintedPaper:
    def blank_grids(exercise: Exercise) -> Document:
        if not bank.front.grids or kind_of(exercise).tableau_height(exercise) is None:
            return []
        from exgen.render.blanks import empty_grid  # It brings the readers of students' work.

        rows = empty_grid(exercise, _BLANK_CELL).rows
        return [Table(rows, tuple(range(1, len(rows) + 1)), tuple(range(1, len(rows[0]))))] * bank.front.grids

    body = [block for numbered in copy.paper.numbered for block in stated(numbered, blank_grids)]
    return PrintedPaper(body, copy.holder, not copy.is_named and bank.is_exam, copy.paper.points)


def print_bank(
    bank: Bank,
    templates: Templates,
    typesetter: Typesetter,
    progress: Progress = silently,
    students: Sequence[Assignment] | None = None,
) -> Printed:
    """`students` limits the papers printed to theirs."""
    _check_questions(bank)
    handed_out, solved = copies(bank, students)
    front, printed = bank.front, Printed()
    is_brief = front.solutions == "brief" if front.solutions else bank.is_class
    sheet = Volume("sheet", "sheet", front, templates, typesetter, 2 * PAPERS_PER_RUN, bank.is_class)
    per_run = run_size(len(solved), typesetter.workers)
    worked = Volume("solutions", "solutions", front, templates, typesetter, per_run)
    # Until the first papers are written the other cores are idle. The key has the solutions' preamble.
    worked.preload(min(typesetter.workers, ceil(len(solved) / per_run)) + bank.is_exam)
    sheet.preload(1)
    key, fairness = list[Block](), Fairness()
    # All that concerns one paper is written together, while its solutions are still cached.
    solving = progress(solved, len(solved), say("commands.progress.solving"))
    for copy, to_hand_out in zip_longest(solving, handed_out):
        if copy:
            worked.add(PrintedPaper(solutions(copy.paper, brief=is_brief), copy.holder))
            if bank.is_exam:
                key += answer_key(copy.paper, copy.holder)
            if bank.is_class:
                fairness.add(copy.paper)
        if to_hand_out:
            sheet.add(_statements(to_hand_out, bank))
    worked.flush()
    sheet.flush()
    volumes = [sheet, worked]
    if bank.is_exam:
        printed.fairness = fairness.terminal_table()
        volumes.append(_key_volume([*fairness.table(), *key], front, templates, typesetter))
        key.clear()
    # What does not need TeX's last runs is done while they go on.
    printed.files |= {Path(f"{volume.name}.tex"): volume.saved_source() for volume in volumes}
    if bank.is_class:
        for copy, pdf in zip(handed_out, sheet.single_papers(), strict=False):
            save(typesetter.folder / (name := Path("papers", f"{copy.stem}.pdf")), pdf)
            printed.files[name] = typesetter.folder / name
    for volume in volumes:
        printed.files[Path(f"{volume.name}.pdf")] = volume.pdf(progress)
    return printed


def print_answer_sheets(
    bank: Bank,
    typesetter: Typesetter,
    progress: Progress = silently,
    students: Sequence[Assignment] | None = None,
) -> dict[Path, str | bytes | Path]:
    """As `Printed.files`. Spare pages come only with the whole pile. It needs the extra `scan`."""
    from exgen.render.answer_sheets import answer_sheets_source
    from exgen.scans.layout_file import layout_text
    from exgen.scans.sheets import Sheets

    sheets = Sheets(bank)
    holders = students or sheets.holders
    for holder in progress(holders, len(holders), say("answer-sheets.progress")):
        sheets.pages_of(holder)
    pages = sheets.pages(holders if len(holders) < len(sheets.holders) else None)
    job = typesetter.submit("answer-sheets", answer_sheets_source(pages, bank.front))
    return {Path("answer-sheets.json"): layout_text(pages), Path("answer-sheets.pdf"): job.result().path}


def _check_questions(bank: Bank) -> None:
    """Each is made ready once, here, where a failure can name its exercise."""
    for place in bank.questions:
        for question in place.pool:
            with located(say("stored.exercise", number=place.number)):
                pictures([*question.statement(), *question.worked_solution()], bank.front.lang)


def _key_volume(body: Document, front: Front, templates: Templates, typesetter: Typesetter) -> Volume:
    title = plain_text(say("sheet.key-title"), front.lang)
    titled = structs.replace(
        front, title=f"{front.title} · {title}" if front.title else title, instructions=""
    )
    volume = Volume("document", "key", titled, templates, typesetter)
    volume.add(PrintedPaper(body))
    return volume
