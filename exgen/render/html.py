"""Documents as HTML, with MathML: no script and nothing to download."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from html import escape, unescape

from latex2mathml.converter import convert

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
from exgen.render.svg import svg
from exgen.text import Inline, Math, Strong, say

# Looks go in attributes, because an LMS keeps those and drops a style sheet.
RULE = "1px solid #444"
_MARKS = {
    Mark.PIVOT: "border:1.5px solid #1a4f8b;border-radius:1em;padding:.15em .45em",
    Mark.WRONG: "border:2px solid #b3261e;background:#fde7e5;padding:.1em .3em",
    Mark.CARRIED: "border-bottom:2px dotted #8a5a00;background:#fff3d6;padding:.1em .3em",
    Mark.UNREADABLE: "border:1px dashed #444;background:#eee;padding:.1em .3em",
}
_TONES = {
    "plain": "",
    "remark": "border-left:3px solid #b9c2cc;padding-left:.7em",
    "result": "background:#eaf1f9;padding:.6em .8em",
    "warning": "border-left:3px solid #b3261e;padding-left:.7em",
}
_ALIGNMENTS = {"l": "left", "c": "center", "r": "right", "p": "left"}
_UNARY_MINUS = re.compile(r"([(=,≤≥→{]</mo>(?:<mspace[^>]*>)*)<mo>−</mo>")
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Without the characters that XML cannot hold."""
    return _CONTROL.sub(" ", text)


def escaped(text: str) -> str:
    """Text that stays text, in HTML and in XML."""
    return escape(printable(text))


@lru_cache(maxsize=8192)
def mathml(tex: str) -> str:
    converted = convert(tex.replace(r"\allowbreak", r"\,")).replace(' display="inline"', "")
    # Browsers follow MathML Core, where a bracket grows with its neighbours unless told not to.
    converted = re.sub(r"<m[oi]>(&#x0007[BD];|\\?[{}])</m[oi]>", r'<mo stretchy="false">\1</mo>', converted)
    converted = re.sub(r"&#x\w+;", lambda found: escape(unescape(found[0])), converted)
    return _UNARY_MINUS.sub(r'\1<mo form="prefix">−</mo>', converted)


def rules_style(i: int, j: int, row_rules: tuple[int, ...], column_rules: tuple[int, ...]) -> str:
    return f"border-top:{RULE};" * (i in row_rules) + f"border-left:{RULE};" * (j in column_rules)


def zoom(columns: int) -> float:
    """An LMS draws wide answer boxes, so a grid of many is scaled down."""
    return 0.7 if columns > 5 else 1


def scrolling(content: str) -> str:
    """Wide content scrolls on a phone, by keyboard too."""
    return f'<div class="wide" tabindex="0" style="overflow-x:auto;margin:.7em 0">{content}</div>'


@dataclass(frozen=True, slots=True)
class Html:
    """`figure` may put a link to a file in place of an inline drawing, and `math` write TeX its own way."""

    lang: str
    top_heading: int = 2
    figure: Callable[[Figure, str], str] = svg
    math: Callable[[str], str] = mathml

    def inline(self, text: Inline) -> str:
        def written(word: str | Math | Strong) -> str:
            if isinstance(word, Math):
                return self.math(word.tex) if word.tex else ""
            return (
                f"<strong>{self.inline(word.content)}</strong>" if isinstance(word, Strong) else escaped(word)
            )

        return "".join(map(written, words(text, self.lang)))

    def blocks(self, blocks: Iterable[Block]) -> str:
        return "\n".join(map(self._block, blocks))

    def grid(
        self, rows: Sequence[Sequence[str]], row_rules: tuple[int, ...], column_rules: tuple[int, ...]
    ) -> str:
        """A table of answer boxes and their labels, which are HTML already."""
        cell = '<td style="padding:.2em .3em;text-align:center;{}">{}</td>'
        lines = (
            "".join(
                cell.format(rules_style(i, j, row_rules, column_rules), html) for j, html in enumerate(row)
            )
            for i, row in enumerate(rows)
        )
        return scrolling(
            f'<table style="border-collapse:collapse;width:auto;zoom:{zoom(len(rows[0]))}">'
            f"{''.join(f'<tr>{line}</tr>' for line in lines)}</table>"
        )

    def _block(self, block: Block) -> str:
        match block:
            case Heading(text, level, aside):
                tag = f"h{min(6, self.top_heading + level - 1)}"
                return (
                    f"<{tag}>{self.inline(text)}{f' <small>{self.inline(aside)}</small>' if aside else ''}"
                    f"</{tag}>"
                )
            case Paragraph(text, "plain"):
                return f"<p>{self.inline(text)}</p>"
            case Paragraph(text, tone):
                return f'<p class="{tone}" style="{_TONES[tone]}">{self.inline(text)}</p>'
            case Subquestion(label, text) | PartHeading(label, text):
                return f"<p>{self.inline((Strong(label), ' ', text))}</p>"
            case Bullets(items):
                return "<ul>" + "".join(f"<li>{self.inline(item)}</li>" for item in items) + "</ul>"
            case Formula(equations):
                spans = (
                    (
                        '<span style="display:inline-block;margin:.25em '
                        f'1em">{self.math(" ".join(map(_part, parts)))}</span>'
                    )
                    for parts in equations
                )
                return scrolling(f'<div style="text-align:center">{" ".join(spans)}</div>')
            case System():
                return self._system(block)
            case Table():
                return self._table(block)
            case Figure():
                return (
                    '<div class="figure" style="text-align:center;margin:.7em '
                    f'0">{self.figure(block, self.lang)}</div>'
                )

    def _system(self, system: System) -> str:
        cell = '<td style="text-align:right;padding:.15em .14em;border:0">{}</td>'
        rows = ("".join(cell.format(self.inline(Math(tex))) for tex in row) for row in system.rows)
        table = (
            '<table role="presentation" style="margin:auto;width:auto">'
            + "".join(f"<tr>{row}</tr>" for row in rows)
            + "</table>"
        )
        return scrolling(
            table
            + "".join(f'<div style="text-align:center">{self.inline(note)}</div>' for note in system.notes)
        )

    def _table(self, table: Table) -> str:
        rows, alignment = [], table.alignment
        for i, row in enumerate(table.rows):
            cells = []
            for j, cell in enumerate(row):
                content = self._cell(cell)
                tag = "th" if i == 0 and content and table.row_rules else "td"
                style = (
                    f"padding:.3em .65em;text-align:{_ALIGNMENTS[alignment[j]]};"
                    f"{rules_style(i, j, table.row_rules, table.column_rules)}"
                )
                if tag == "th" and "<math" in content:
                    content = _spoken(content, plain_text(cell.content, self.lang))
                cells.append(f'<{tag} style="{style}">{content}</{tag}>')
            rows.append(f"<tr>{''.join(cells)}</tr>")
        return scrolling(
            f'<table style="border-collapse:collapse;margin:auto;width:auto">{"".join(rows)}</table>'
        )

    def _cell(self, cell: Cell) -> str:
        is_whole = isinstance(cell.content, Fraction) and cell.content.denominator == 1
        # Most cells are integers, and as text they make a page a third of the size.
        content = str(cell.content).replace("-", "−") if is_whole else self.inline(cell.content)
        if cell.mark is Mark.NONE:
            return content
        title = escaped(plain_text(say(f"common.mark.{cell.mark}"), self.lang))
        return (
            f'<span class="{cell.mark}" title="{title}" style="display:inline-block;'
            f'{_MARKS[cell.mark]}">{content}</span>'
        )


def _spoken(html: str, text: str) -> str:
    """A header that is only MathML has no text for some screen readers, so it gets an unseen one."""
    unseen = "display:inline-block;width:1px;height:1px;overflow:hidden;white-space:nowrap;opacity:0"
    return (
        f'<span aria-hidden="true">{html}</span><span class="spoken" style="{unseen}">{escaped(text)}</span>'
    )


def _part(part: Math | Array) -> str:
    if isinstance(part, Math):
        return part.tex
    rows = r" \\ ".join(" & ".join(map(maths.number, row)) for row in part.rows)
    return rf"\begin{{pmatrix}}{rows}\end{{pmatrix}}" if rows.strip(" \\") else "()"
