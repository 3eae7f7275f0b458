"""Documents as HTML, with MathML: no script and nothing to download."""

import base64
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from html import escape, unescape

from latex2mathml.converter import convert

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
_INDENT = "1.8em"
_PIXELS_PER_POINT = 1.55
"""Typeset text then looks as large as that of the page."""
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
    tex = tex.replace(r"\allowbreak", r"\,").replace("{aligned}", "{align*}")
    tex = re.sub(r"\\arg(?![a-zA-Z])", r"\\operatorname{arg}\\,", tex)
    converted = convert(tex).replace(' display="inline"', "")
    # Browsers follow MathML Core, where a bracket grows with its neighbours unless told not to.
    converted = re.sub(r"<m[oi]>(&#x0007[BD];|\\?[{}])</m[oi]>", r'<mo stretchy="false">\1</mo>', converted)
    converted = re.sub(r"&#x\w+;", lambda found: escape(unescape(found[0])), converted)
    # Nor do they follow `columnalign`.
    converted = re.sub(r'<mtd columnalign="(left|right)"', r'\g<0> style="text-align:-webkit-\1"', converted)
    return _UNARY_MINUS.sub(r'\1<mo form="prefix">−</mo>', converted)


def rules_style(i: int, j: int, row_rules: tuple[int, ...], column_rules: tuple[int, ...]) -> str:
    return f"border-top:{RULE};" * (i in row_rules) + f"border-left:{RULE};" * (j in column_rules)


def zoom(columns: int) -> float:
    """An LMS draws wide answer boxes, so a grid of many is scaled down."""
    return 0.7 if columns > 5 else 1


def scrolling(content: str) -> str:
    """Wide content scrolls on a phone, by keyboard too."""
    return f'<div class="wide" tabindex="0" style="overflow-x:auto;margin:.7em 0">{content}</div>'


def data_address(name: str, content: bytes) -> str:
    """Holds the picture itself."""
    return f"data:image/{name.rpartition('.')[2]};base64,{base64.b64encode(content).decode()}"


@dataclass(frozen=True, slots=True)
class Html:
    """`figure` may put a link to a file in place of an inline drawing, and `math` write TeX its own way.

    `address` is given the file name and the content of a lecturer's picture, and says where it is found.
    """

    lang: str
    top_heading: int = 2
    figure: Callable[[Figure, str], str] = svg
    math: Callable[[str], str] = mathml
    address: Callable[[str, bytes], str] = data_address

    def inline(self, text: Inline) -> str:
        def written(word: str | Math | Strong) -> str:
            if isinstance(word, Math):
                return self.math(word.tex) if word.tex else ""
            if isinstance(word, Strong):
                return f"<strong>{self.inline(word.content)}</strong>"
            return escaped(word).replace(LINE_BREAK, "<br/>")

        return "".join(map(written, words(text, self.lang)))

    def blocks(self, blocks: Iterable[Block]) -> str:
        return "\n".join(self._under(part, run) for part, run in in_parts(blocks))

    def _under(self, part: PartHeading | None, blocks: Iterable[Block]) -> str:
        html = "\n".join(map(self._block, blocks))
        return f'{self._block(part)}\n<div style="margin-left:{_INDENT}">{html}</div>' if part else html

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
            case Subquestion(label, text):
                return _hanging(escaped(label), self.inline(text))
            case PartHeading(label, text, aside):
                at_right = f' <small style="float:right">{self.inline(aside)}</small>' if aside else ""
                return _hanging(self.inline(Strong(label)), self.inline(text) + at_right)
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
            case Picture() | OwnLatex():
                return "".join(self._pictures(block))

    def _pictures(self, block: Picture | OwnLatex) -> Iterator[str]:
        from exgen.render.pictures import artworks

        side = "center" if isinstance(block, Picture) else "left"
        for each in artworks(block, self.lang):
            address = self.address(f"{each.name}.{each.format}", each.bitmap)
            words = " ".join(each.text.split()) or plain_text(say("own.figure"), self.lang)
            yield (
                f'<p style="text-align:{side}"><img src="{escaped(address)}" alt="{escaped(words)}" '
                f'width="{round(each.width * _PIXELS_PER_POINT)}" style="max-width:100%;height:auto"/></p>'
            )

    def _system(self, system: System) -> str:
        cell = '<td style="text-align:right;padding:.15em .14em;border:0">{}</td>'
        table = (
            f'<table role="presentation" style="margin:auto;width:auto">{self._lines(system, cell)}</table>'
        )
        return scrolling(
            table
            + "".join(f'<div style="text-align:center">{self.inline(note)}</div>' for note in system.notes)
        )

    def _lines(self, system: System, cell: str) -> str:
        rows = ["".join(cell.format(self.inline(Math(tex))) for tex in row) for row in system.aligned_rows]
        if headline := system.headline:
            across = f'colspan="{len(system.rows[0])}" style="text-align:left;border:0"'
            rows.insert(0, f"<td {across}>{self.math(headline)}</td>")
        return "".join(f"<tr>{row}</tr>" for row in rows)

    def _table(self, table: Table) -> str:
        rows, alignment = [], table.alignment
        for i, row in enumerate(table.rows):
            cells, styles = [], _row_styles(alignment, i, table.row_rules, table.column_rules)
            for j, cell in enumerate(row):
                content = self._cell(cell)
                tag = "th" if i == 0 and content and table.row_rules else "td"
                if tag == "th" and "<math" in content:
                    content = _spoken(content, plain_text(cell.content, self.lang))
                cells.append(f'<{tag} style="{styles[j]}">{content}</{tag}>')
            rows.append(f"<tr>{''.join(cells)}</tr>")
        return scrolling(
            f'<table style="border-collapse:collapse;margin:auto;width:auto">{"".join(rows)}</table>'
        )

    def _cell(self, cell: Cell) -> str:
        is_whole = type(cell.content) is Fraction and cell.content.denominator == 1
        # Most cells are integers, and as text they make a page a third of the size.
        content = str(cell.content).replace("-", "−") if is_whole else self.inline(cell.content)
        if cell.mark is Mark.NONE:
            return content
        title = escaped(plain_text(say(f"common.mark.{cell.mark}"), self.lang))
        return (
            f'<span class="{cell.mark}" title="{title}" style="display:inline-block;'
            f'{_MARKS[cell.mark]}">{content}</span>'
        )


@lru_cache(maxsize=256)
def _row_styles(
    alignment: str, i: int, row_rules: tuple[int, ...], column_rules: tuple[int, ...]
) -> list[str]:
    return [
        f"padding:.3em .65em;text-align:{_ALIGNMENTS[letter]};{rules_style(i, j, row_rules, column_rules)}"
        for j, letter in enumerate(alignment)
    ]


def _hanging(label: str, html: str) -> str:
    hung = f'<span style="float:left;margin-left:-{_INDENT}">{label}</span>'
    return f'<p style="margin-left:{_INDENT}">{hung} {html}</p>'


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
