"""How rows and the quantities of a step are written."""

from collections.abc import Iterable, Mapping
from fractions import Fraction

from exgen.document import maths
from exgen.document.style import Style
from exgen.kinds.row_basis.method import RowMethod
from exgen.text import Inline, Math, Phrase, say

INVERSE = "A_B^{-1}"


def index_set(rows: Iterable[int]) -> Math:
    return Math(maths.braces(str(i + 1) for i in rows))


def product(method: RowMethod, first: int | str, other: int | str) -> str:
    """A_k W^h, for two rows or the letters that stand for them."""
    leave, enter = (i if isinstance(i, str) else i + 1 for i in (first, other)[:: method.sign])
    return f"A_{{{enter}}} W^{{{leave}}}"


def level(style: Style, row: int, *, is_basic: bool) -> str:
    i = row + 1
    return f"{style.dual_letter}_{{{i}}}" if is_basic else f"b_{{{i}}} - A_{{{i}}} x"


def listed_ratios(ratios: Mapping[int, Fraction]) -> Math:
    return Math(r",\allowbreak\ ".join(f"r_{{{i + 1}}} = {maths.number(r)}" for i, r in ratios.items()))


def told(method: RowMethod, style: Style, key: str, **values: Inline) -> Phrase:
    """A sentence that each method has its own version of."""
    return say(f"row-basis.{method.name}.{key}", y=Math(style.dual_letter), **values)
