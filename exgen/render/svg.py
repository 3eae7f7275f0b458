"""Figures as SVG, styled by attributes alone so that they survive inside an LMS."""

import math
from html import escape

from exgen.document.blocks import Figure
from exgen.document.drawing import Dot, Label, Line, Point, Stroke
from exgen.document.plain import plain_text

PIXELS_PER_MILLIMETRE = 4.6

_STROKES = {
    Stroke.NONE: 'stroke="none"',
    Stroke.FAINT: 'stroke="#d1d1d1" stroke-width="0.1"',
    Stroke.THIN: 'stroke="#000" stroke-width="0.2"',
    Stroke.THICK: 'stroke="#000" stroke-width="0.48"',
    Stroke.DASHED: 'stroke="#000" stroke-width="0.2" stroke-dasharray="1 1"',
}


def svg(figure: Figure, lang: str) -> str:
    def flipped(point: Point) -> Point:
        return round(point[0], 2), round(figure.height - point[1], 2)

    def listed(points: tuple[Point, ...]) -> str:
        return " ".join(f"{x},{y}" for x, y in map(flipped, points))

    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {figure.width:.1f} {figure.height:.1f}" '
        f'width="{figure.width * PIXELS_PER_MILLIMETRE:.0f}" height="{figure.height * PIXELS_PER_MILLIMETRE:.0f}" '
        f'role="img" aria-label="{escape(plain_text(figure.description, lang))}" font-family="serif" font-size="2.9">'
        '<rect width="100%" height="100%" fill="#fff"/>'
    ]
    for shape in figure.shapes:
        match shape:
            case Line(points, stroke, shade, arrow):
                tag, fill = (
                    ("polygon", "#" + f"{round(255 - 2.55 * shade):02x}" * 3)
                    if shade
                    else ("polyline", "none")
                )
                parts.append(
                    f'<{tag} points="{listed(points)}" fill="{fill}" stroke-linejoin="round" {_STROKES[stroke]}/>'
                )
                if arrow:
                    parts.append(f'<polygon points="{listed(_arrowhead(*points[-2:]))}"/>')
            case Dot(at, radius, hollow):
                x, y = flipped(at)
                parts.append(
                    f'<circle cx="{x}" cy="{y}" r="{radius}" fill="{"#fff" if hollow else "#000"}" {_STROKES[Stroke.THIN]}/>'
                )
            case Label(at, text, anchor):
                x, y = flipped(at)
                label = escape(plain_text(text, lang, subscripts=True))
                parts.append(f'<text x="{x}" y="{y}" dy="1" text-anchor="{anchor}">{label}</text>')
    return "".join([*parts, "</svg>"])


def _arrowhead(tail: Point, tip: Point) -> tuple[Point, ...]:
    angle = math.atan2(tip[1] - tail[1], tip[0] - tail[0])
    barbs = (
        (tip[0] - 2 * math.cos(angle + turn), tip[1] - 2 * math.sin(angle + turn)) for turn in (-0.35, 0.35)
    )
    return (tip, *barbs)
