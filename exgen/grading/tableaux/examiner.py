"""Marks a whole submission of tableaux."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

import msgspec

from exgen.document.blocks import Cell, Document, Heading, Mark
from exgen.document.style import STYLES, Style
from exgen.document.tableaux import Notation
from exgen.document.text import say
from exgen.document.work import Work
from exgen.grading.marks import Finding, Marks
from exgen.grading.rubric import Rubric
from exgen.grading.tableaux.conclusion import Judge
from exgen.grading.tableaux.scoring import shares
from exgen.grading.tableaux.walk import Seen, Walk
from exgen.grading.tableaux.written import read_tableau
from exgen.lp.numbers import shorten
from exgen.simplex.rules import Rule
from exgen.simplex.trace import Trace

MAX_TWINS = 4
MAX_REREAD = 40
"""Work with more tableaux than this is read once only, in the course's signs."""


@dataclass(frozen=True, slots=True)
class Examination:
    marks: Marks
    walk: Walk


def examine(
    reference: Trace, style: Style, rule: Rule, given_basis: bool, work: Work, rubric: Rubric
) -> Examination:
    """Work in another style's signs is marked in those, and the student is told."""
    notation = Notation(style, reference.form)
    nodes = [(number, node) for number, node in enumerate(work["tableaux"].items(), 1) if not node.is_blank]
    read = [read_tableau(node, number, notation, rubric) for number, node in nodes]
    tableaux = [written for written in read if written.width]
    empty = [
        Finding("unreadable", say("steps.empty"), (w.node.path,), w.number)
        for w in read
        if not w.width and not _is_only_a_note(w.node)
    ]
    if not work["tableaux"].is_blank and not read:
        empty.append(Finding("unreadable", say("steps.empty"), ("tableaux",)))

    def in_style(other: Style) -> Examination:
        best = read_as(other, None)
        twins = (
            dict.fromkeys(j for written in tableaux for j in written.twins())
            if best.marks.findings and len(tableaux) <= MAX_REREAD
            else {}
        )
        for twin in [j for j in twins if j < len(reference.form.columns)][:MAX_TWINS]:
            best = min(best, read_as(other, twin), key=_faults)
        return best

    def read_as(other: Style, shunned: int | None) -> Examination:
        walk = Walk(reference, Notation(other, reference.form), rule, given_basis, flags=list(empty))
        walk.through([replace(written, shunned=shunned) for written in tableaux])
        conclusion = Judge(walk, work["answer"], rubric).conclusion()
        parts = shares(walk, conclusion, rubric)
        findings = (
            *(f for stage in walk.stages for f in stage.findings),
            *conclusion.unbacked,
            *conclusion.stage.findings,
        )
        notes = tuple(walk.consequences), tuple(walk.remarks), tuple(walk.flags)
        return Examination(Marks(parts, findings, *notes, partial(_shown, walk)), walk)

    best = in_style(style)
    if len(tableaux) <= MAX_REREAD and _may_be_signs(best):
        stated = len(best.marks.findings)
        for other, margin in _other_signs(style, reference):
            tried = in_style(other)
            if len(tried.marks.findings) + margin <= stated and _faults(tried) < _faults(best):
                told = (
                    say("steps.other-style", style=other.name, due=style.name)
                    if other.name in STYLES
                    else say("steps.other-signs")
                )
                best = replace(
                    tried,
                    marks=replace(tried.marks, remarks=(Finding("other-style", told), *tried.marks.remarks)),
                )
            if not best.marks.findings:
                break
    return best


def _is_only_a_note(node: Work) -> bool:
    """A spare grid in which only the phase or the like was filled in."""
    return isinstance(node.value, dict) and all(
        node[key].is_blank or key in ("phase", "columns", "basis", "enter", "leave", "upper")
        for key in node.value
    )


def _faults(examination: Examination) -> tuple[int, Fraction]:
    return len(examination.marks.findings), -examination.marks.score


def _may_be_signs(examination: Examination) -> bool:
    """Other signs show in an objective row that is written afresh, or in the corner again and again."""
    hypotheses = [seen.hypothesis for seen in examination.walk.seen]
    if not hypotheses or sum(len(wrong) for row, wrong in hypotheses[0].fit.wrong.items() if row >= 0) > 3:
        return False
    afresh = sum(len(h.fit.wrong.get(-1, ())) for h in hypotheses if h.move is None)
    corners = sum(-1 in h.fit.wrong.get(-1, ()) for h in hypotheses)
    return afresh > 1 or corners > 1 or bool(afresh and len(examination.marks.findings) > 1)


def _other_signs(style: Style, reference: Trace) -> Iterator[tuple[Style, int]]:
    """Each other convention, and how many findings it must clear: a turned corner could be one slip."""
    sense, phases = reference.problem.sense, (1, 2) if reference.has_phase_one else (2,)

    def signs(of: Style) -> tuple[tuple[int, ...], tuple[int, ...]]:
        return tuple(of.cost_sign(sense, phase) for phase in phases), tuple(
            of.corner_sign(sense, phase) for phase in phases
        )

    usual = [(other.name, other.row_holds, other.corner, other.keeps_max) for other in STYLES.values()]
    unusual = [
        ("", holds, corner, keeps)
        for holds in ("c-z", "z-c")
        for corner in ("-z", "z")
        for keeps in (False, True)
    ]
    met = {signs(style)}
    for name, holds, corner, keeps in (*usual, *unusual):
        other = msgspec.structs.replace(style, name=name, row_holds=holds, corner=corner, keeps_max=keeps)
        if signs(other) not in met:
            met.add(signs(other))
            yield other, 1 if name else 2


def _shown(walk: Walk) -> Document:
    """The student's tableaux, each with its wrong and carried cells and the pivot that followed."""
    document: Document = []
    for seen, following in zip(walk.seen, [*walk.seen[1:], None], strict=False):
        fit, move = seen.hypothesis.fit, following.hypothesis.move if following else None
        pivot = (move.row, move.enter) if move and move.row is not None else None
        rows = sorted((i for i in fit.rows if i >= 0), key=fit.rows.__getitem__)
        tableau = seen.own.with_rows(rows)
        if not any(j >= tableau.width for j in (*fit.columns, *tableau.basis)):
            tableau = tableau.without_artificials()
        table = walk.notation.table(tableau, shown=partial(_cell, seen, rows, pivot))
        document += [Heading(say("form.tableau-number", number=fit.written.number), 3), table]
    return document


def _cell(
    seen: Seen,
    rows: list[int],
    pivot: tuple[int, int] | None,
    row: int | None,
    column: int | None,
    _: Fraction,
) -> Cell:
    fit, cell = seen.hypothesis.fit, (-1 if row is None else rows[row], -1 if column is None else column)
    spot, value = fit.spot(*cell), fit.value(*cell)
    mark = seen.marks.get(cell, Mark.PIVOT if cell == pivot else Mark.NONE)
    if spot is None or (value is not None and spot not in fit.written.places and len(str(value)) < 20):
        return Cell("" if value is None else value, mark)
    return Cell(
        shorten(fit.written.slot(spot).text, 12), Mark.UNREADABLE if spot in fit.written.unreadable else mark
    )
