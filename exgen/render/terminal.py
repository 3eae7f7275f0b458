"""Documents as text for a terminal. Marks are characters, so they survive a pipe."""

import re
import textwrap
from collections.abc import Iterable, Sequence

import click
from rich.cells import cell_len

from exgen.document.blocks import (
    LINE_BREAK,
    Array,
    Block,
    Bullets,
    Figure,
    Formula,
    Heading,
    Mark,
    OwnLatex,
    Paragraph,
    PartHeading,
    Picture,
    Subquestion,
    System,
    Table,
    Tone,
    in_parts,
)
from exgen.document.messages import words
from exgen.document.plain import plain_math, plain_text
from exgen.render.readable import readable
from exgen.text import Inline, Math, joined, say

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
    written = []
    for part, run in in_parts(blocks):
        indent = " " * (len(part.label) + 1) if part else ""
        written += [_block(part, lang, width)] if part else []
        written += [[indent + line for line in _block(block, lang, width - len(indent))] for block in run]
    return "\n\n".join(map("\n".join, written))


def _text(text: Inline, lang: str) -> str:
    spelled = tuple(readable(word.tex) if isinstance(word, Math) else word for word in words(text, lang))
    return _CONTROL.sub(" ", plain_text(spelled, lang))


def _wrapped(text: Inline, lang: str, width: int, label: str = "") -> list[str]:
    """Hanging from the label."""
    lines = [
        line
        for typed in _text(text, lang).split(LINE_BREAK)
        for line in textwrap.wrap(typed, max(1, width - len(label)), break_on_hyphens=False)
    ]
    return [(" " * len(label) if k else label) + line for k, line in enumerate(lines or [""] * bool(label))]


def _block(block: Block, lang: str, width: int) -> list[str]:
    match block:
        case Heading(text, level, aside):
            title = f"{_text(text, lang)}   {_text(aside, lang)}".strip()
            return [
                click.style(title, bold=True),
                *([("═" if level == 1 else "─") * min(width, cell_len(title))] if level < 3 else []),
            ]
        case Paragraph(text, tone):
            lines = _wrapped(text, lang, width)
            return [click.style(line, bold=True) for line in lines] if tone is Tone.RESULT else lines
        case Subquestion(label, text):
            return _wrapped(text, lang, width, f"{label} ")
        case PartHeading(label, text, aside):
            return _wrapped(joined((text, aside), "   "), lang, width, f"{label} ")
        case Bullets(items):
            return [line for item in items for line in _wrapped(item, lang, width, "  • ")]
        case Formula(equations):
            return [INDENT + line for parts in equations for line in _equation(parts)]
        case System(_, notes):
            lines = [plain_math(block.headline)] if block.headline else []
            lines += _aligned([[plain_math(cell) for cell in row] for row in block.aligned_rows], " ")
            return [INDENT + line for line in (*lines, *(_text(note, lang) for note in notes))]
        case Table():
            return [INDENT + line for line in _table(block, lang)]
        case Figure():
            return textwrap.wrap(f"[{_text(block.description, lang)}]", width)
        case Picture() | OwnLatex():
            from exgen.render.pictures import artworks

            shown = (
                each.text.replace("\n", LINE_BREAK) or ("[", say("own.figure"), "]")
                for each in artworks(block, lang)
            )
            return _wrapped(joined(shown, LINE_BREAK), lang, width)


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
    boxes = [[readable(part.tex)] if isinstance(part, Math) else _bracketed(part) for part in parts]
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
