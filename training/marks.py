"""What a pen adds to writing: rings around it, and ways to strike it out. Lengths are millimetres."""

import numpy as np

from training.glyphs import Strokes, bounds, pick, spline


def line(start: object, end: object, rng: np.random.Generator, bend: float = 0.03) -> np.ndarray:
    points = np.linspace(start, end, 4)
    points[1:3] += rng.normal(0, bend * np.linalg.norm(points[3] - points[0]), (2, 2))
    return spline((False,) * 4) @ points


def ring(around: Strokes, rng: np.random.Generator) -> Strokes:
    """A circle that may stay open or overlap itself, or now and then a rectangle."""
    low, high = bounds(around)
    centre, half = (low + high) / 2 + rng.normal(0, 0.25, 2), (high - low) / 2
    if rng.random() < 0.2:
        square = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)])
        corners = centre + square * (half + rng.uniform(0.7, 2, 2)) + rng.normal(0, 0.25, (5, 2))
        return [line(corners[side], corners[side + 1], rng, 0.015) for side in range(4)]
    radii = half * rng.uniform(1.1, 1.35) + rng.uniform(0.5, 1.8, 2)
    radii = np.maximum(radii, radii.max() * rng.uniform(0.55, 1))
    if rng.random() < 0.2:
        radii = np.maximum(radii, (rng.uniform(5, 7.8), rng.uniform(4.5, 5.9)))
    turn = np.linspace(0, 1, 48)
    angle = rng.uniform(0, 2 * np.pi) + 2 * np.pi * rng.uniform(0.92, 1.2) * turn
    wobble = (
        1 + rng.normal(0, 0.08) * (turn - 0.5) + rng.normal(0, 0.04) * np.sin(2 * angle + rng.uniform(0, 7))
    )
    return [centre + radii * wobble[:, None] * np.column_stack([np.cos(angle), np.sin(angle)])]


def strike(through: Strokes, rng: np.random.Generator) -> Strokes:
    """One or two lines, level or aslant, or a cross. They reach further than the slash of a zero."""
    low, high = bounds(through)
    centre, half = (low + high) / 2, (high - low) / 2
    reach = half + rng.uniform(0.6, 2.6, 2)
    reach[0] = max(reach[0], half[1] * 0.7)
    level, rising, falling = (1, rng.normal(0, 0.15)), (1, -rng.uniform(0.4, 1)), (1, rng.uniform(0.4, 1))
    ways = [
        [level],
        [level],
        [level],
        [rising],
        [rising],
        [falling],
        [level] * 2,
        [rising] * 2,
        [rising, falling],
    ]
    lines = []
    for direction in pick(rng, ways):
        middle = centre + rng.normal(0, 0.16, 2) * half
        lines.append(line(middle - reach * direction, middle + reach * direction, rng, 0.015))
    return lines


def scribble(over: Strokes, rng: np.random.Generator, turns: int | None = None) -> Strokes:
    """A zigzag or a run of loops."""
    low, high = bounds(over)
    turns = turns or int(rng.integers(4, 16))
    along, across = np.linspace(-1, 1, turns), np.resize([-1.0, 1.0], turns)
    points = np.column_stack([along + rng.normal(0, 0.25) * across, across]) + rng.normal(0, 0.1, (turns, 2))
    if rng.random() < 0.5:
        points = points[:, ::-1]
    curve = spline((bool(rng.random() < 0.6),) * turns) @ points
    if rng.random() < 0.25:
        angle = np.linspace(0, np.pi * turns, 8 * turns)
        curve = np.column_stack([np.linspace(-0.6, 0.6, len(angle)) + 0.5 * np.cos(angle), np.sin(angle)])
    return [(low + high) / 2 + curve * ((high - low) / 2 + rng.uniform(0, 1, 2))]
