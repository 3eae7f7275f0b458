"""Documents as text for a terminal. Marks are characters, so they survive a pipe."""

import re
import textwrap
from collections.abc import Iterable, Sequence

import click
from rich.cells import cell_len

from exgen.document.blocks import (
    Array,
    Block,
    Bullets,
    Figure,
    Formula,
    Heading,
    Mark,
    Paragraph,
    PartHeading,
    Subquestion,
    System,
    Table,
    Tone,
)
from exgen.document.plain import plain_math, plain_text
from exgen.text import Inline, Math

_MARKS = {
    Mark.NONE: ("{}", None),
    Mark.PIVOT: ("({})", "cyan"),
    Mark.WRONG: ("[{}]", "red"),
    Mark.CARRIED: ("~{}~", "yellow"),
    Mark.UNREADABLE: ("?{}?", "magenta"),
}
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
INDENT = "    "


def terminal(blocks: Iterable[Block], lang: str, width: int = 100) -> str:
    """Text with colour codes, which `click.echo` drops when the output is no terminal."""
    return "\n\n".join("\n".join(_block(block, lang, width)) for block in blocks)


def _text(text: Inline, lang: str) -> str:
    return _CONTROL.sub(" ", plain_text(text, lang))


def _block(block: Block, lang: str, width: int) -> list[str]:
    match block:
        case Heading(text, level, aside):
            title = f"{_text(text, lang)}   {_text(aside, lang)}".strip()
            return [
                click.style(title, bold=True),
                *([("═" if level == 1 else "─") * min(width, cell_len(title))] if level < 3 else []),
            ]
        case Paragraph(text, tone):
            lines = textwrap.wrap(_text(text, lang), width, break_on_hyphens=False)
            return [click.style(line, bold=True) for line in lines] if tone is Tone.RESULT else lines
        case Subquestion(label, text) | PartHeading(label, text):
            return textwrap.wrap(
                _text((label, " ", text), lang), width, subsequent_indent=" " * (len(label) + 1)
            )
        case Bullets(items):
            return [
                line
                for item in items
                for line in textwrap.wrap(
                    _text(item, lang),
                    width,
                    initial_indent="  • ",
                    subsequent_indent=INDENT,
                    break_on_hyphens=False,
                )
            ]
        case Formula(equations):
            return [INDENT + line for parts in equations for line in _equation(parts)]
        case System(rows, notes):
            lines = _aligned([[plain_math(cell) for cell in row] for row in rows], " ")
            return [INDENT + line for line in (*lines, *(_text(note, lang) for note in notes))]
        case Table():
            return [INDENT + line for line in _table(block, lang)]
        case Figure():
            return textwrap.wrap(f"[{_text(block.description, lang)}]", width)


def _aligned(rows: Sequence[Sequence[str]], gap: str) -> list[str]:
    widths = [
        max(cell_len(row[j]) for row in rows if j < len(row)) for j in range(max(map(len, rows), default=0))
    ]
    return [
        gap.join(_padded(cell, width, "r") for cell, width in zip(row, widths, strict=False) if width)
        for row in rows
    ]


def _padded(text: str, width: int, align: str) -> str:
    space = " " * (width - cell_len(click.unstyle(text)))
    return text + space if align in "lp" else space + text


def _equation(parts: Sequence[Math | Array]) -> list[str]:
    """Matrices side by side, with the text between them at mid height."""
    boxes = [[plain_math(part.tex)] if isinstance(part, Math) else _bracketed(part) for part in parts]
    height = max(map(len, boxes))
    centred = [
        [""] * ((height - len(box)) // 2) + box + [""] * ((height - len(box) + 1) // 2) for box in boxes
    ]
    return [line.rstrip() for line in _aligned(list(zip(*centred, strict=True)), " ")]


def _bracketed(array: Array) -> list[str]:
    lines = _aligned([[str(number) for number in row] for row in array.rows], "  ") or [""]
    sides = ["()"] if len(lines) == 1 else ["⎛⎞", *["⎜⎟"] * (len(lines) - 2), "⎝⎠"]
    return [f"{side[0]}{line}{side[1]}" for side, line in zip(sides, lines, strict=True)]


def _table(table: Table, lang: str) -> list[str]:
    def marked(text: str, mark: Mark) -> str:
        pattern, colour = _MARKS[mark]
        return click.style(pattern.format(text), fg=colour, bold=True) if colour else text

    rows = [[marked(_text(cell.content, lang), cell.mark) for cell in row] for row in table.rows]
    widths = [max(cell_len(click.unstyle(row[j])) for row in rows) for j in range(len(rows[0]))]

    def line(cells: Iterable[str], rule: str, gap: str) -> str:
        return "".join(
            (rule if j in table.column_rules else gap if j else "") + cell for j, cell in enumerate(cells)
        ).rstrip()

    lines = []
    for i, row in enumerate(rows):
        if i in table.row_rules:
            lines.append(line(("─" * width for width in widths), "─┼─", "──"))
        lines.append(line(map(_padded, row, widths, table.alignment), " │ ", "  "))
    return lines


def plain_lines(blocks: Iterable[Block], lang: str, width: int) -> list[str]:
    """The same text with no colour, line by line."""
    return click.unstyle(terminal(blocks, lang, width)).split("\n")
