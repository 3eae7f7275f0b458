"""Documents as LaTeX. The looks live in the macros of templates/latex/preamble.tex.j2."""

import re
import unicodedata
from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise

from exgen.document import maths
from exgen.document.blocks import (
    Array,
    Block,
    Bullets,
    Cell,
    Figure,
    Formula,
    Heading,
    Mark,
    Paragraph,
    PartHeading,
    Subquestion,
    System,
    Table,
)
from exgen.document.messages import words
from exgen.document.plain import plain_text
from exgen.render.tikz import tikz
from exgen.text import Inline, Math, Strong


class Tex(str):
    """Text that is already LaTeX, which a template must not escape again."""

    __slots__ = ()


_MATH_SIGNS = {
    "−": "-",
    "≤": r"\le",
    "≥": r"\ge",
    "≠": r"\ne",
    "∞": r"\infty",
    "∅": r"\emptyset",
    "∈": r"\in",
}
_GREEK = "alpha beta gamma delta epsilon eta theta mu pi rho sigma"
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
    | {"\u00a0": "~", "\u2003": r"\quad{}", "λ": r"\ensuremath{\lambda}"}
    | {sign: rf"\ensuremath{{{tex}}}" for sign, tex in _MATH_SIGNS.items()}
    | {
        unicodedata.lookup(f"GREEK SMALL LETTER {name.upper()}"): rf"\ensuremath{{\{name}}}"
        for name in _GREEK.split()
    }
    | {chr(0x2080 + digit): rf"\textsubscript{{{digit}}}" for digit in range(10)}
    | dict.fromkeys(map(chr, (*range(32), *range(127, 160))), " ")
)
_LIGATURE = re.compile(r"([-,'])(?=\1)")
_LONG_WORD = re.compile(r"(\S{30})(?=\S)")


def escape(text: str) -> str:
    """Text that prints as typed. The preamble shows a character that the fonts lack as a box."""
    composed = _LONG_WORD.sub("\\1\u200b", unicodedata.normalize("NFC", text))
    return _LIGATURE.sub(r"\1{}", composed.translate(_ESCAPES)).replace("\u200b", r"\allowbreak{}")


def inline(text: Inline, lang: str) -> str:
    if isinstance(text, Fraction):
        return f"${maths.number(text)}$"

    def typeset(word: str | Math | Strong) -> str:
        if isinstance(word, Math):
            return f"${word.tex}$" if word.tex else ""
        return rf"\strong{{{inline(word.content, lang)}}}" if isinstance(word, Strong) else escape(word)

    return "".join(map(typeset, words(text, lang)))


def latex(blocks: Iterable[Block], lang: str) -> Tex:
    listed = list(blocks)
    # A paragraph that introduces a table or a figure stays on its page.
    glued = {
        i
        for i, (block, after) in enumerate(pairwise(listed))
        if isinstance(after, Table | Figure) and _introduces(block, lang)
    }
    return Tex(
        "\n\n".join(_block(block, lang) + r"\keepwithnext" * (i in glued) for i, block in enumerate(listed))
    )


def _introduces(block: Block, lang: str) -> bool:
    if not isinstance(block, Paragraph):
        return isinstance(block, Heading)
    text = plain_text(block.text, lang)
    return text.endswith(":") or len(text) < 90


def _block(block: Block, lang: str) -> str:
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
            return inline((Strong(label), " ", text), lang)
        case PartHeading(label, text, aside):
            return inline((Strong(label), " ", text, " [", aside, "]"), lang)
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
            return rf"\display{{{tikz(block, lambda text: inline(text, lang))}}}"


def _part(part: Math | Array) -> str:
    if isinstance(part, Math):
        return part.tex
    rows = r" \\ ".join(" & ".join(map(maths.number, row)) for row in part.rows)
    return rf"\numbers{{{max(1, *map(len, part.rows), 1)}}}{{{rows}}}"


def _system(system: System, lang: str) -> str:
    width = max(map(len, system.rows))
    rows = (
        " & ".join(f"{{}}{cell}{{}}" if cell in ("+", "-", "=", r"\le", r"\ge") else cell for cell in row)
        for row in system.rows
    )
    body = " \\\\\n".join(rows)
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
    lines = [
        "\\hline\n" * (i in table.row_rules) + " & ".join(_cell(cell, lang) for cell in row) + r" \\"
        for i, row in enumerate(table.rows)
    ]
    body = "\n".join(lines) + "\n\\hline" * (len(table.rows) in table.row_rules)
    if is_listing:
        return f"\\begin{{listing}}{{{columns}}}\n{body}\n\\end{{listing}}"
    return f"\\tableau{{{columns}}}{{\n{body}}}"


def _cell(cell: Cell, lang: str) -> str:
    content = inline(cell.content, lang)
    return content if cell.mark is Mark.NONE else rf"\{cell.mark}cell{{{content}}}"
