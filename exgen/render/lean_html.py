"""HTML in few characters, for an LMS that limits a question's length: maths as text, no style on a cell."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from textwrap import dedent

from exgen.document.blocks import Array, Block, Formula, System, Table
from exgen.document.plain import plain_math
from exgen.render.html import Html, escaped, mathml, zoom
from exgen.render.terminal import plain_lines

_RULE = "2px solid #444"
_SIDES = {"l": "left", "p": "left", "r": "right"}
# An index or a power that is not a plain number. Its ends are marked so that they outlast `plain_math`.
_SCRIPT = re.compile(r"([_^])(?:\{(?!a?[-+\d]*\})([^{}]*)\}|([A-Za-z*]|\\[A-Za-z]+))")
_SCRIPT_ENDS = {"_": ("\ue002", "\ue003"), "^": ("\ue004", "\ue005")}
_SCRIPT_TAGS = str.maketrans({"\ue002": "<sub>", "\ue003": "</sub>", "\ue004": "<sup>", "\ue005": "</sup>"})
_LONE_ROW = re.compile(r"<mrow>(<(m[in])>[^<]*</\2>)</mrow>")
_WIDTH = 200


@lru_cache(maxsize=8192)
def text_math(tex: str) -> str:
    """`x₁ − 3/2 ≤ 4`. What text cannot say, such as a matrix, stays MathML."""

    def marked(found: re.Match[str]) -> str:
        start, end = _SCRIPT_ENDS[found[1]]
        return start + (found[2] or found[3]) + end

    text = plain_math(_SCRIPT.sub(marked, tex), subscripts=True)
    if re.search(r"[\\_^]", text) or re.search(r"\\(left|right)\.", tex):
        return _LONE_ROW.sub(r"\1", re.sub(' xmlns="[^"]*"', "", mathml(tex)))
    return escaped(text.replace("-", "−").replace("'", "′")).translate(_SCRIPT_TAGS)


@dataclass(frozen=True, slots=True)
class LeanHtml(Html):
    """Every cell has a border, so numbers stay apart where a site's style sheet takes the padding away."""

    math: Callable[[str], str] = text_math

    def grid(
        self, rows: Sequence[Sequence[str]], row_rules: tuple[int, ...], column_rules: tuple[int, ...]
    ) -> str:
        width = len(rows[0])
        return _ruled(rows, row_rules, column_rules, "c" * width, f";white-space:nowrap;zoom:{zoom(width)}")

    def _table(self, table: Table) -> str:
        rows = [list(map(self._cell, row)) for row in table.rows]
        return _ruled(rows, table.row_rules, table.column_rules, table.alignment)

    def _system(self, system: System) -> str:
        return _scrolling(
            '<table role="presentation" style="margin:auto;border-collapse:separate;border-spacing:.4em .2em;'
            f'text-align:right"><tbody>{self._lines(system, "<td>{}</td>")}</tbody></table>'
            + "".join(f'<p style="text-align:center">{self.inline(note)}</p>' for note in system.notes)
        )


@dataclass(frozen=True, slots=True)
class TypedHtml(LeanHtml):
    """Leaner still: tables and matrices are lines of fixed width, as on a terminal."""

    def _block(self, block: Block) -> str:
        if not _is_in_columns(block):
            return LeanHtml._block(self, block)
        lines = plain_lines([block], self.lang, _WIDTH)
        text = dedent("\n".join(_narrowed(lines) if isinstance(block, Table) else lines))
        # An underline does the work of a rule, which would take as many characters as a row.
        ruled = re.sub(r"(.*)\n─[─┼]*$", r"<u>\1</u>", escaped(text), flags=re.MULTILINE)
        return f'<pre style="white-space:pre;overflow-x:auto">{ruled}</pre>'


def _narrowed(lines: Sequence[str]) -> list[str]:
    """With one space between two columns."""
    used = {k for line in lines for k, character in enumerate(line) if character not in " ─"}
    return ["".join(character for k, character in enumerate(line) if {k - 1, k} & used) for line in lines]


def _is_in_columns(block: Block) -> bool:
    match block:
        case Formula(equations):
            return any(isinstance(part, Array) for parts in equations for part in parts)
        case Table():
            return "p" not in block.alignment
    return isinstance(block, System)


def _ruled(
    rows: Sequence[Sequence[str]],
    row_rules: tuple[int, ...],
    column_rules: tuple[int, ...],
    alignment: str,
    style: str = "",
) -> str:
    def line(i: int) -> str:
        cells = (
            f'<td align="{_SIDES[side]}">{html}</td>' if side in _SIDES else f"<td>{html}</td>"
            for html, side in zip(rows[i], alignment, strict=False)
        )
        return (f'<tr style="border-top:{_RULE}">' if i in row_rules else "<tr>") + "".join(cells) + "</tr>"

    columns = "".join(
        f'<colgroup span="{end - start}" style="border-right:{_RULE}"></colgroup>'
        for start, end in pairwise((0, *column_rules))
    )
    return _scrolling(
        '<table border="1" cellpadding="5" '
        f'style="border-collapse:collapse;border-color:#bbb;text-align:center{style}">'
        f"{columns}<tbody>{''.join(map(line, range(len(rows))))}</tbody></table>"
    )


def _scrolling(html: str) -> str:
    return f'<div style="overflow-x:auto">{html}</div>'
