"""What would be in doubt on a drawing by hand, in floating point and apart from exgen's geometry."""

from itertools import combinations
from math import asin, degrees

import numpy as np

NOISE = 1e-7


def _meetings(normals, levels):
    pairs = [list(pair) for pair in combinations(range(len(levels)), 2)]
    points = [np.linalg.solve(normals[p], levels[p]) for p in pairs if abs(np.linalg.det(normals[p])) > NOISE]
    return np.array(list({tuple(np.round(point, 6) + 0): point for point in points}.values()))


def _angle(one, other):
    return degrees(asin(min(1, abs(one[0] * other[1] - one[1] * other[0]))))


def doubts(problem):
    """Of a problem in two nonnegative variables, with inequalities."""
    turns = [1 if row.relation == "<=" else -1 for row in problem.constraints]
    rows = [
        [t * a for a in (*row.coefficients, row.rhs)]
        for t, row in zip(turns, problem.constraints, strict=True)
    ]
    lines = np.array([*rows, [-1, 0, 0], [0, -1, 0]], dtype=float)
    lines /= np.hypot(lines[:, 0], lines[:, 1])[:, None]
    normals, levels = lines[:, :2], lines[:, 2]
    points = _meetings(normals, levels)
    rooms = levels - points @ normals.T
    broken = (rooms < -NOISE).sum(axis=1)
    is_corner = broken == broken.min()
    size = np.abs(points[is_corner]).max()
    if size < NOISE:
        return {"no-drawing"}
    drawn = points[np.abs(points).max(axis=1) <= 1.25 * size + NOISE]
    gaps = np.abs(rooms[is_corner])
    found = {
        "near-points": any(np.hypot(*(p - q)) < size / 16 - NOISE for p, q in combinations(drawn, 2)),
        "near-line": ((gaps > NOISE) & (gaps < size / 25 - NOISE)).any(),
    }
    if not broken.min():
        found |= _of_region(problem, normals, levels, points[is_corner], size)
    return {name for name, held in found.items() if held}


def _of_region(problem, normals, levels, vertices, size):
    framed = np.vstack([normals, np.eye(2)]), np.append(levels, [1.25 * size] * 2)
    shown = [p for p in _meetings(*framed) if (framed[0] @ p <= framed[1] + NOISE).all()]
    gains = np.array(problem.objective, dtype=float) * (1 if problem.sense == "max" else -1)
    gains /= np.hypot(*gains)
    along = [turn * np.array([-b, a]) for a, b in normals for turn in (1, -1)]
    rays = [ray for ray in along if (normals @ ray <= NOISE).all()]
    angles = [90 - _angle(gains, ray) for ray in rays]
    found = {"thin-region": (levels - np.array(shown) @ normals.T).max(axis=0).min() < size / 5 - NOISE}
    if all(gains @ ray <= NOISE for ray in rays):
        best = (vertices @ gains).max()
        leads = best - vertices @ gains
        found["close-runner-up"] = ((leads > NOISE) & (leads < max(size, abs(best)) / 20 - NOISE)).any()
        for vertex in vertices[leads <= NOISE]:
            angles += [_angle(gains, normal) for normal in normals[np.abs(levels - normals @ vertex) < NOISE]]
    return found | {"level-along-an-edge": any(0.001 < angle < 8 for angle in angles)}
