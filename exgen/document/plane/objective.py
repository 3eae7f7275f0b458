"""The objective in a figure: its level lines and the direction in which it grows."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil, dist, floor

from exgen.document.drawing import Point, Stroke
from exgen.document.plane.axes import short
from exgen.document.plane.canvas import (
    Canvas,
    Segment,
    beside,
    between,
    distance_to,
    heading,
    moved,
    text_width,
)
from exgen.document.plane.window import Axis, Window, round_step
from exgen.lp.numbers import ONE, Vector
from exgen.lp.problem import Problem
from exgen.lp.region import Region, line
from exgen.text import Inline, Math, say

ARROW = 10
MIN_LEVEL_LENGTH = 2
MAX_LEAD = 14


def level_values(region: Region, shown: Sequence[Vector], optimum: Vector | None) -> list[Fraction]:
    """Two values whose lines cross the polygon `shown`, well apart. The first is the optimal one, if any."""
    problem = region.problem
    values = [problem.value_at(corner) for corner in shown]
    low, high = min(values), max(values)
    step, third = round_step((high - low) / 12), (high - low) / 3
    round_values = step * floor((low + third) / step), step * ceil((high - third) / step)
    chosen = [value for value in round_values if not _is_hidden(region, value)]
    if optimum is None:
        return chosen
    best = problem.value_at(optimum)
    middle = step * round((low + high) / 2 / step)
    others = [v for v in (middle, *chosen) if abs(v - best) > step and not _is_hidden(region, v)]
    return [best, *others[:1]]


def _is_hidden(region: Region, value: Fraction) -> bool:
    """Whether this level line is also the line of a constraint."""
    level = line(region.problem.objective, value - region.problem.constant)
    return any(row.is_tight_at(level.base) and row.is_tight_at(level.at(ONE)) for row in region.rows)


def draw_levels(
    canvas: Canvas, window: Window, problem: Problem, values: Sequence[Fraction]
) -> list[tuple[Segment, Inline]]:
    """Returns the lines that can be seen, each with its label."""
    drawn: list[tuple[Segment, Inline]] = []
    for value in values:
        seen = window.visible(line(problem.objective, value - problem.constant))
        if seen and dist(*seen) > MIN_LEVEL_LENGTH:
            canvas.line(*seen, Stroke.DASHED)
            drawn.append((seen, Math(f"z = {short(value)}") if short(value) else ""))
    return drawn


def lead_out(canvas: Canvas, window: Window, level: Segment, text: Inline, lines: Sequence[Segment]) -> bool:
    """Carry a level line on to the margin, where no constraint goes, and name it there if there is room."""

    def room(end: Point) -> float:
        return min((distance_to(each, end) for each in lines), default=0)

    # The ends on the left and at the bottom have to get past the ticks.
    for end, start in sorted((level, level[::-1]), key=lambda ends: (min(ends[0]) <= 0, -room(ends[0]))):
        way = heading(start, end)
        outwards = max(abs(way[k]) for k, axis in enumerate((window.x, window.y)) if _is_at_end(axis, end[k]))
        tip = moved(end, way, min((4 if min(end) > 0 else 7) / outwards, MAX_LEAD))
        if canvas.is_clear((end, tip)) and canvas.write(text, [beside(tip, way, text_width(text), 0.9)]):
            canvas.line(end, tip, Stroke.DASHED)
            return True
    return False


def _is_at_end(axis: Axis, place: float) -> bool:
    return place in (0, axis.length)


def draw_gradient(
    canvas: Canvas, window: Window, problem: Problem, levels: Sequence[Segment], lines: Sequence[Segment]
) -> tuple[Point, Inline]:
    """An arrow that leaves a level line where it has most room. Returns its tip and its label."""
    uphill = window.uphill(problem.objective)
    width, height = window.x.length, window.y.length

    def room(foot: Point) -> float:
        probes = [moved(foot, uphill, share * ARROW) for share in (0.2, 0.6, 1, 1.3)]
        to_sides = min(min(x, y, width - x, height - y) for x, y in probes)
        if to_sides < 0:
            return to_sides
        to_levels = (distance_to(level, probe) for level in levels for probe in probes[2:])
        return min(to_sides, *to_levels, *(distance_to(each, probe) for each in lines for probe in probes), 9)

    feet = [between(level, share) for level in levels for share in (0.5, 0.35, 0.65, 0.2, 0.8)]
    foot = max(feet, key=room, default=(width / 2, height / 2))
    tip = moved(foot, uphill, ARROW)
    canvas.line(foot, tip, Stroke.MEDIUM, arrow=True)
    # Under unequal scales the gradient would not look perpendicular to the level lines; this arrow does.
    return tip, Math(r"\nabla z") if window.x.scale == window.y.scale else say("plane.grows")
