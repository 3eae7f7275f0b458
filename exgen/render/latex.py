"""Documents as LaTeX. The looks live in the macros of templates/latex/preamble.tex.j2."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import zip_longest
from typing import TYPE_CHECKING

from pylatex import NoEscape, Tabular

from exgen.document import maths
from exgen.document.blocks import (
    LINE_BREAK,
    Array,
    Block,
    Bullets,
    Cell,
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
    in_parts,
)
from exgen.document.messages import words
from exgen.document.plain import plain_text
from exgen.document.symbols import GREEK, SIGNS
from exgen.render.pdf_paths import pdf_paths
from exgen.text import Inline, Math, Strong

if TYPE_CHECKING:
    from exgen.render.pictures import Artwork

Draw = Callable[[Figure, Callable[[Inline], str]], str]
"""Gives a figure as LaTeX, from what sets its labels."""


class Tex(str):
    """Text that is already LaTeX, which a template must not escape again."""

    __slots__ = ()


_ESCAPES = str.maketrans(
    {character: "\\" + character for character in "&%_$#{}"}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        '"': r"\textquotedbl{}",
    }
    | {
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "`": r"\textasciigrave{}",
        "[": "{[}",
        "]": "{]}",
        "*": "{*}",
    }
    | {"\u00a0": "~", "\u2003": r"\quad{}", LINE_BREAK: r"\leavevmode\newline{}"}
    | {sign: rf"\ensuremath{{{tex}}}" for sign, tex in SIGNS.items() if sign > "\u2040"}
    | {chr(0x2080 + digit): rf"\textsubscript{{{digit}}}" for digit in range(10)}
    | dict.fromkeys(map(chr, (*range(32), *range(127, 160))), " ")
)
# A Greek letter by itself is a mathematical one.
_GREEK_SIGNS = str.maketrans({letter: rf"\ensuremath{{\{name}}}" for name, letter in GREEK.items()})
_GREEK_WORD = re.compile("[\u0370-\u03ff\u1f00-\u1fff]{2}")
_LIGATURE = re.compile(r"([-,'])(?=\1)")
_LONG_WORD = re.compile(r"(\S{30})(?=\S)")


@lru_cache(maxsize=4096)
def escape(text: str) -> str:
    """Text that prints as typed, given the `declarations` of its characters."""
    composed = _LONG_WORD.sub("\\1\u200b", unicodedata.normalize("NFC", text))
    escaped = _LIGATURE.sub(r"\1{}", composed.translate(_ESCAPES)).replace("\u200b", r"\allowbreak{}")
    return escaped if escaped.isascii() or _GREEK_WORD.search(escaped) else escaped.translate(_GREEK_SIGNS)


def inline(text: Inline, lang: str) -> str:
    if type(text) is Fraction:  # Most texts are cells, and `isinstance` is slow with a Fraction.
        return f"${maths.number(text)}$"

    def typeset(word: str | Math | Strong) -> str:
        if isinstance(word, Math):
            return f"${word.tex}$" if word.tex else ""
        return rf"\strong{{{inline(word.content, lang)}}}" if isinstance(word, Strong) else escape(word)

    return "".join(map(typeset, words(text, lang)))


def latex(blocks: Iterable[Block], lang: str, draw: Draw = pdf_paths) -> Tex:
    pieces: list[str] = []
    for part, run in in_parts(blocks):
        if part:
            pieces.append(f"{_sequence([part, *run], lang, draw)}\n\n\\exgenendpart")
        else:
            pieces.append("\\exgenbeforeexercise\n" * bool(pieces) + _sequence(run, lang, draw))
    return Tex("\n\n".join(pieces))


def pictures(blocks: Iterable[Block], lang: str) -> list[Tex]:
    """The definitions that the preamble needs for these blocks."""
    return [_definition(artwork) for block in blocks for artwork in _artworks(block, lang)]


def _artworks(block: Block, lang: str) -> Sequence["Artwork"]:
    if not isinstance(block, Picture | OwnLatex):
        return ()
    from exgen.render.pictures import artworks  # Few papers have one, and its libraries are slow to load.

    return artworks(block, lang)


@lru_cache(maxsize=1024)
def _definition(artwork: "Artwork") -> Tex:
    from exgen.render.pdf_objects import embedded

    return Tex(embedded(artwork.name, artwork.width, artwork.height, artwork.objects))


def _sequence(blocks: Sequence[Block], lang: str, draw: Draw) -> str:
    pairs = zip_longest(blocks, blocks[1:])
    return "\n\n".join(_block(block, lang, draw) + _page_break(block, after, lang) for block, after in pairs)


def _page_break(block: Block, after: Block | None, lang: str) -> str:
    """A paragraph stays with the table or figure that it introduces. A run of formulas may be parted."""
    if isinstance(after, Table | Figure | Picture) and _introduces(block, lang):
        return r"\keepwithnext"
    return r"\par\penalty100" if isinstance(block, Formula) and isinstance(after, Formula) else ""


def _introduces(block: Block, lang: str) -> bool:
    if not isinstance(block, Paragraph | PartHeading | Subquestion):
        return isinstance(block, Heading)
    text = plain_text(block.text, lang)
    return text.endswith(":") or len(text) < 90


def _block(block: Block, lang: str, draw: Draw) -> str:
    match block:
        case Heading(text, 1, aside):
            return rf"\exercise{{{inline(text, lang)}}}{{{inline(aside, lang)}}}"
        case Heading(text, level):
            return rf"\{'stage' if level == 2 else 'step'}{{{inline(text, lang)}}}"
        case Paragraph(text, "plain"):
            return inline(text, lang)
        case Paragraph(text, tone):
            return rf"\{tone}note{{{inline(text, lang)}}}"
        case Subquestion(label, text):
            return rf"\exgensubquestion{{{escape(label)}}}{{{inline(text, lang)}}}"
        case PartHeading(label, text, aside):
            at_right = rf"\exgenaside{{{inline(aside, lang)}}}" if aside else ""
            return rf"\exgenpart{{{escape(label)}}}{inline(text, lang)}{at_right}"
        case Bullets(items):
            return "\n".join(
                [r"\begin{points}", *(rf"\item {inline(item, lang)}" for item in items), r"\end{points}"]
            )
        case Formula(equations):
            return (
                r"\formulas{"
                + "\\nextformula\n".join(
                    rf"\fit{{$\displaystyle {' '.join(map(_part, parts))}$}}" for parts in equations
                )
                + "}"
            )
        case System():
            return _system(block, lang)
        case Table():
            return _table(block, lang)
        case Figure():
            return rf"\exgenfigure{{{draw(block, lambda text: inline(text, lang))}}}"
        case Picture():
            return "".join(rf"\display{{\exgenpicture{{{each.name}}}}}" for each in _artworks(block, lang))
        case OwnLatex():
            return "\n".join(rf"\exgentypeset{{{each.name}}}" for each in _artworks(block, lang))


def _part(part: Math | Array) -> str:
    if isinstance(part, Math):
        return part.tex
    rows = r" \\ ".join(" & ".join(map(maths.number, row)) for row in part.rows)
    return rf"\numbers{{{max(1, *map(len, part.rows), 1)}}}{{{rows}}}"


def _system(system: System, lang: str) -> str:
    width = max(map(len, system.rows))
    rows = (
        " & ".join(f"{{}}{cell}{{}}" if cell in ("+", "-", "=", r"\le", r"\ge") else cell for cell in row)
        for row in system.aligned_rows
    )
    headline = [rf"\multicolumn{{{width}}}{{l}}{{{system.headline}}}"] if system.headline else []
    body = " \\\\\n".join([*headline, *rows])
    notes = r" \\ ".join(inline(note, lang) for note in system.notes)
    return f"\\system{{{width}}}{{\n{body}}}{{{notes}}}"


def _table(table: Table, lang: str) -> str:
    alignment = table.alignment
    is_listing = "p" in alignment
    # The text columns share what the others, and the gaps, leave of the line.
    share = (0.96 - 0.12 * len(alignment.replace("p", ""))) / max(1, alignment.count("p")) - 0.025
    wrapped = rf">{{\raggedright\arraybackslash}}p{{{share:.3f}\linewidth}}"
    columns = "".join(
        "|" * (j in table.column_rules) + (wrapped if letter == "p" else letter)
        for j, letter in enumerate(alignment)
    )
    tabular = Tabular(columns, width=len(alignment), booktabs=False)
    for i, row in enumerate(table.rows):
        if i in table.row_rules:
            tabular.add_hline()
        tabular.append(NoEscape("&".join([_cell(cell, lang) for cell in row]) + r"\\"))
    if len(table.rows) in table.row_rules:
        tabular.add_hline()
    body = tabular.dumps_content()
    if is_listing:
        return f"\\begin{{listing}}{{{columns}}}\n{body}\n\\end{{listing}}"
    return f"\\tableau{{{columns}}}{{\n{body}}}"


def _cell(cell: Cell, lang: str) -> str:
    content = inline(cell.content, lang)
    return content if cell.mark is Mark.NONE else rf"\{cell.mark}cell{{{content}}}"
