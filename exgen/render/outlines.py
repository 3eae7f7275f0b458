"""The shapes of letters that TeX's fonts lack, from Noto Serif, as PDF paths."""

import io
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

from fontTools.pens.basePen import BasePen
from fontTools.ttLib import TTFont

# At this size and these weights, it looks of a piece with Latin Modern.
SCALE = 0.9
_WEIGHTS = {False: 350, True: 700}


@dataclass(frozen=True, slots=True)
class Outline:
    """In thousandths of an em."""

    width: int
    path: str


class _PdfPen(BasePen):  # type: ignore[misc]
    def __init__(self, glyphs: Any, scale: float) -> None:
        super().__init__(glyphs)
        self.scale, self.path = scale, list[str]()

    def _add(self, operator: str, *points: tuple[float, float]) -> None:
        self.path += [*(str(round(self.scale * value)) for point in points for value in point), operator]

    def _moveTo(self, point: tuple[float, float]) -> None:
        self._add("m", point)

    def _lineTo(self, point: tuple[float, float]) -> None:
        self._add("l", point)

    def _curveToOne(self, *points: tuple[float, float]) -> None:
        self._add("c", *points)


@cache
def _font() -> Any:
    path = files("fontpkg_noto_serif") / "files" / "NotoSerif[wdth,wght].ttf"
    return TTFont(io.BytesIO(path.read_bytes()))


def has_outline(character: str) -> bool:
    return ord(character) in _font().getBestCmap()


@cache
def _glyphs(is_bold: bool) -> Any:
    return _font().getGlyphSet(location={"wght": _WEIGHTS[is_bold]})


@cache
def outline(character: str, is_bold: bool) -> Outline:
    glyph = _glyphs(is_bold)[_font().getBestCmap()[ord(character)]]
    pen = _PdfPen(_glyphs(is_bold), SCALE * 1000 / _font()["head"].unitsPerEm)
    glyph.draw(pen)
    return Outline(round(glyph.width * pen.scale), " ".join(pen.path))
