"""Tableaux typed as on paper, in plain text or in the cells of a spreadsheet."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from exgen.document.style import Style
from exgen.document.work import Work
from exgen.files.dates import undated
from exgen.files.typed_answer import read_notes
from exgen.lp.numbers import plain
from exgen.lp.syntax import variable_name

_VARIABLE = re.compile(r"(?:[xysuatw]|xa|xd)\d+['+-]*|xa")
_OBJECTIVE = re.compile(
    r"(?i)-?[zwf]'?\*?|r_?0|c_?j?-z_?j?|z_?j?-c_?j?|c\u0304|cost[is]|obj(ective)?|obiettivo|f\.?o\.?|c"
)
_ABOVE = re.compile(r"(?i)c_?j?")
_RHS = re.compile(r"(?i)[bx]\u0304|b|rhs|t\.?n\.?|termin[ei]|not[oi]|val(?:ore|ori|ue)")
_NUMERIC = re.compile(r"[-+(]*[\d.,]*\d.*|[?-]")
_BESIDE = re.compile(r"\s*(?:=>|->|<-|[⇒→←]).*")
_PIVOT = re.compile(r"[(\[{*]+([^()]+?)[)\]}*]+|(.+?)\*")


@dataclass(slots=True)
class _Row:
    label: str
    entries: list[str]
    after_gap: bool

    @property
    def is_objective(self) -> bool:
        return bool(_OBJECTIVE.fullmatch(self.label))


@dataclass(slots=True)
class _Run:
    """Rows under one header or heading: one tableau, or several with nothing to part them."""

    notes: dict[str, Any]
    header: list[str] = field(default_factory=list)
    rows: list[_Row] = field(default_factory=list)
    closing: dict[str, Any] = field(default_factory=dict)


def split_line(line: str) -> list[str]:
    """The cells of a line of plain text."""
    text = plain(_BESIDE.sub("", re.sub("(?<=\\d)([¼-¾⅐-⅞])", "\x01\\1", line)))
    text = re.sub(r"(?i)\b([zc]_?j) ?- ?([zc]_?j)\b", r"\1-\2", re.sub(r" ?/ ?", "/", text))
    text = re.sub(r"(?<![^\s|;])([-+]) (?=[\d.,])", r"\1", text.replace("\x01 ", "\x01"))
    words = re.split(r"(?:[\s|;│┃&]|,\s)+", text.strip(","))
    cells = [cell for word in words for cell in (word.split(",") if word.count(",") > 1 else [word])]
    return [
        cell.replace("\x01", " ") for cell in cells if cell and not re.fullmatch(r"[-=+_─┼━]{2,}|\\\\", cell)
    ]


def read_typed(lines: Sequence[tuple[str, list[str]]], style: Style, height: int) -> Work:
    """Each line comes as its text and its cells. `height` is the number of rows that the exercise has."""
    runs, answer, gap = [_Run({})], dict[str, Any](), False
    for text, raw in lines:
        cells, run = _stripped([plain(cell) for cell in raw]), runs[-1]
        if (row := _row(cells, gap)) and not re.search("[=<>≤≥]", _BESIDE.sub("", text)):
            run.rows.append(row)
            gap = False
        elif _is_header(cells) and not re.search("[=<>≤≥:]", text):
            if run.rows and _is_cost_line(run.rows[-1], cells, style):
                run.rows.pop()
            if run.rows:
                runs.append(_Run({}))
            runs[-1].header = cells
        elif cells or not text.strip(" ,;\t"):
            gap = True
            notes = read_notes(text, answer)
            if run.rows and ("phase" in notes or "heading" in notes):
                runs.append(run := _Run({}))
            (run.closing if run.rows else run.notes).update(notes)
    tableaux: list[dict[str, Any]] = []
    phase = None
    for run in runs:
        phase = run.notes.get("phase", phase)
        pieces = list(_pieces(run.rows, style, height))
        for index, rows in enumerate(pieces):
            notes = dict(run.notes if index == 0 else ()) | dict(
                run.closing if index == len(pieces) - 1 else ()
            )
            kept: dict[str, Any] = {key: notes[key] for key in ("enter", "leave", "upper") if key in notes}
            tableaux.append({"phase": phase, **_tableau(rows, run.header, style), **kept})
    return Work.of({"tableaux": tableaux, "answer": answer})


def _stripped(cells: list[str]) -> list[str]:
    filled = [j for j, cell in enumerate(cells) if cell]
    return cells[filled[0] : filled[-1] + 1] if filled else []


def _is_variable(cell: str) -> bool:
    return bool(_VARIABLE.fullmatch(variable_name(cell)))


def _is_header(cells: list[str]) -> bool:
    names = sum(map(_is_variable, cells))
    return (
        names >= 2
        and 2 * names >= sum(map(bool, cells)) - 2
        and not any(
            _NUMERIC.fullmatch(c) or c.lower() in ("entra", "esce", "enters", "leaves") for c in cells
        )
    )


def _row(cells: list[str], after_gap: bool) -> _Row | None:
    """A label, perhaps after the cost c_B, and then entries that are mostly numbers."""
    at = next(
        (j for j, cell in enumerate(cells[:2]) if cell and not _NUMERIC.fullmatch(_unmarked(cell))), None
    )
    if at == 1 and not _is_variable(cells[1]):
        at = None
    label, entries = ("", cells) if at is None else (cells[at].rstrip(":"), cells[at + 1 :])
    if at is not None and not (
        _is_variable(label)
        or _OBJECTIVE.fullmatch(label)
        or _ABOVE.fullmatch(label)
        or re.fullmatch(r"(?i)r_?\d+", label)
    ):
        label, entries = (
            (label, entries) if len(entries) > 3 and all(map(_NUMERIC.fullmatch, entries)) else ("", cells)
        )
    entries = [undated(_unmarked(entry)) for entry in entries]
    numbers = sum(bool(_NUMERIC.fullmatch(entry)) for entry in entries)
    return (
        _Row(label, entries, after_gap)
        if numbers >= 2 and 3 * numbers >= 2 * sum(map(bool, entries))
        else None
    )


def _unmarked(cell: str) -> str:
    """A pivot is often circled, as (3), [3] or 3*."""
    found = _PIVOT.fullmatch(cell)
    return found[1] or found[2] if found else cell


def _is_cost_line(row: _Row, header: list[str], style: Style) -> bool:
    is_narrow = len(_stripped(row.entries)) == sum(map(_is_variable, header))
    return is_narrow and (bool(_ABOVE.fullmatch(row.label)) or (style.shows_costs and not row.label))


def _pieces(rows: list[_Row], style: Style, height: int) -> Iterator[list[_Row]]:
    """Part a run at its objective rows, else at its blank lines, else by counting."""
    objectives = [i for i, row in enumerate(rows) if row.is_objective]
    gaps = [i for i, row in enumerate(rows) if i and row.after_gap]
    if len(rows) <= height + 2 and len(objectives) < 2:
        cuts = []
    elif len(objectives) > 1:
        cuts = objectives[1:] if objectives[0] == 0 else [i + 1 for i in objectives[:-1]]
    elif gaps and all(
        max(2, height) <= b - a <= height + 2 for a, b in zip([0, *gaps], [*gaps, len(rows)], strict=True)
    ):
        cuts = gaps
    else:
        cuts = list(range(height + 1, len(rows), height + 1))
    yield from (
        rows[a:b]
        for a, b in zip([0, *cuts], [*cuts, len(rows)], strict=True)
        if b > a and (b - a > 1 or not height or rows[a].label)
    )


def _tableau(rows: list[_Row], header: list[str], style: Style) -> dict[str, Any]:
    unlabelled = [row for row in rows if not _is_variable(row.label)]
    by_place = rows[0 if style.objective_row == "top" else -1]
    objective = next(
        (row for row in rows if row.is_objective),
        unlabelled[0] if len(unlabelled) == 1 else by_place if unlabelled else None,
    )
    body = [row for row in rows if row is not objective]
    columns = [cell for cell in header if _is_variable(cell)]
    named = [j for j, cell in enumerate(header) if _RHS.fullmatch(cell)]
    on_left = (
        named[-1] < header.index(columns[0])
        if named and (named[-1] > 0 or style.rhs == "left" or header[0] != "B")
        else style.rhs == "left"
    )
    width = max((len(row.entries) for row in body), key=[len(row.entries) for row in body].count, default=0)

    def parted(entries: list[str]) -> tuple[list[str], str]:
        return (entries[1:], entries[0]) if on_left else (entries[:-1], entries[-1])

    costs, corner = (
        ([], "")
        if objective is None
        else (objective.entries, "")
        if len(objective.entries) == width - 1
        else parted(objective.entries)
    )
    return {
        **({"columns": columns[: width - 1]} if len(columns) >= width - 1 > 0 else {}),
        "basis": [row.label if _is_variable(row.label) else "" for row in body],
        "rows": [parted(row.entries)[0] for row in body],
        "rhs": [parted(row.entries)[1] for row in body],
        "costs": costs,
        "corner": corner,
    }
