"""The axes with their ticks, and numbers short enough for a label."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from exgen.document.drawing import Point
from exgen.document.plane.canvas import Canvas, beside, moved, text_width
from exgen.document.plane.window import Axis, Window
from exgen.text import Math

OVERSHOOT = 4
TICK = 0.8
MAX_CHARACTERS = 9

_RIGHT, _UP, _LEFT, _DOWN = (1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)


def short(value: Fraction) -> str | None:
    """A number as TeX on one line; None if it is too long for a label."""
    if max(abs(value.numerator), value.denominator).bit_length() > 1000:
        return None
    if len(str(value)) <= MAX_CHARACTERS - 2:
        return str(value)
    decimal = (Decimal(value.numerator) / value.denominator).normalize()
    mantissa, _, exponent = f"{decimal:e}".partition("e")
    if decimal == value and len(mantissa) <= 4:
        return (rf"{mantissa} \cdot " if mantissa != "1" else "") + f"10^{{{int(exponent)}}}"
    return str(value) if len(str(value)) <= MAX_CHARACTERS else None


def draw_axes(canvas: Canvas, window: Window) -> None:
    for (start, end), _, _ in _arms(window):
        canvas.line(start, end, arrow=True)
    for at, outwards, _ in _ticks(window):
        canvas.line(at, moved(at, outwards, TICK))


def name_axes(canvas: Canvas, window: Window) -> None:
    for (_, tip), direction, name in _arms(window):
        canvas.write(name, (beside(tip, way, text_width(name), 1.2) for way in (direction, _DOWN, _LEFT)))


def label_ticks(canvas: Canvas, window: Window) -> None:
    for at, outwards, value in _ticks(window):
        if (tex := short(value)) is not None:
            text = Math(tex)
            canvas.write(text, (beside(at, outwards, text_width(text), gap) for gap in (1.4, 2.0)))


def _origin(window: Window) -> Point:
    return window.on_paper((window.x.crossing, window.y.crossing))


def _arms(window: Window) -> Iterator[tuple[tuple[Point, Point], Point, Math]]:
    x, y = _origin(window)
    yield ((0, y), (window.x.length + OVERSHOOT, y)), _RIGHT, Math("x_1")
    yield ((x, 0), (x, window.y.length + OVERSHOOT)), _UP, Math("x_2")


def _ticks(window: Window) -> Iterator[tuple[Point, Point, Fraction]]:
    x, y = _origin(window)
    for value in _spaced(window.x):
        yield (window.x.on_paper(value), y), _DOWN, value
    for value in window.y.ticks(6):
        if value or window.y.low:
            yield (x, window.y.on_paper(value)), _LEFT, value


def _spaced(axis: Axis) -> list[Fraction]:
    """Ticks far enough apart for their labels to stand side by side."""
    widest = max(text_width(Math(short(value) or "0")) for value in axis.ticks(6))
    return axis.ticks(max(6, round(widest) + 3))
