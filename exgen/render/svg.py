"""Figures as SVG, styled by attributes alone so that they survive inside an LMS."""

import math
import re
from collections.abc import Sequence
from html import escape

from exgen.document.blocks import Figure
from exgen.document.drawing import Dot, Label, Line, Point, Shape, Stroke
from exgen.document.plain import plain_text

PIXELS_PER_MILLIMETRE = 4.6

# Small enough that even a wide fallback face fits in the room left for a label.
_FONT = 'font-family="Times New Roman, Times, Liberation Serif, serif" font-size="2.75"'
_STROKES = {
    Stroke.NONE: 'stroke="none"',
    Stroke.FAINT: 'stroke="#d1d1d1" stroke-width="0.1"',
    Stroke.HAIR: 'stroke="#000" stroke-width="0.1"',
    Stroke.THIN: 'stroke="#000" stroke-width="0.2"',
    Stroke.MEDIUM: 'stroke="#000" stroke-width="0.34"',
    Stroke.THICK: 'stroke="#000" stroke-width="0.6"',
    Stroke.DASHED: 'stroke="#000" stroke-width="0.2" stroke-dasharray="1 1"',
}
_MINUS = re.compile(r"(?<!\w)-(?=\d)")


def svg(figure: Figure, lang: str) -> str:
    width, height = (round(side * PIXELS_PER_MILLIMETRE) for side in (figure.width, figure.height))
    elements = "".join(_element(shape, figure.height, lang) for shape in figure.shapes)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {figure.width:.1f} {figure.height:.1f}" '
        f'width="{width}" height="{height}" style="max-width:100%;height:auto" {_FONT} '
        f'role="img" aria-label="{escape(plain_text(figure.description, lang))}">'
        f'<rect width="100%" height="100%" fill="#fff"/>{elements}</svg>'
    )


def _element(shape: Shape, height: float, lang: str) -> str:
    match shape:
        case Line():
            return _line(shape, height)
        case Dot(at, radius, hollow):
            x, y = _flipped(at, height)
            fill = "#fff" if hollow else "#000"
            return f'<circle cx="{x}" cy="{y}" r="{radius}" fill="{fill}" {_STROKES[Stroke.THIN]}/>'
        case Label(at, text, anchor):
            x, y = _flipped(at, height)
            label = escape(_MINUS.sub("−", plain_text(text, lang, subscripts=True)))
            return f'<text x="{x}" y="{y}" dy="1" text-anchor="{anchor}">{label}</text>'


def _line(line: Line, height: float) -> str:
    points, head = line.points, ""
    if line.arrow:
        tip, left, right = _arrowhead(points[-2], points[-1], 2.6 if line.stroke is Stroke.THICK else 1.9)
        head = f'<polygon points="{_listed((tip, left, right), height)}"/>'
        # The stroke stops at the base of the head, or its width would blunt the tip.
        points = (*points[:-1], ((left[0] + right[0]) / 2, (left[1] + right[1]) / 2))
    grey = "#" + f"{round(255 - 2.55 * line.shade):02x}" * 3
    tag, fill = ("polygon", grey) if line.shade else ("polyline", "none")
    style = f'fill="{fill}" stroke-linejoin="round" {_STROKES[line.stroke]}'
    return f'<{tag} points="{_listed(points, height)}" {style}/>{head}'


def _arrowhead(tail: Point, tip: Point, size: float) -> tuple[Point, Point, Point]:
    angle = math.atan2(tip[1] - tail[1], tip[0] - tail[0])
    left, right = (
        (tip[0] - size * math.cos(angle + turn), tip[1] - size * math.sin(angle + turn))
        for turn in (-0.35, 0.35)
    )
    return tip, left, right


def _flipped(point: Point, height: float) -> Point:
    return round(point[0], 2), round(height - point[1], 2)


def _listed(points: Sequence[Point], height: float) -> str:
    return " ".join("{},{}".format(*_flipped(point, height)) for point in points)
