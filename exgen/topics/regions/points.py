"""Lists of points as a student writes them: in any order, with gaps, repeats and slips."""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from exgen.document.work import Work
from exgen.grading.marker import Part
from exgen.grading.reading import unreadable
from exgen.grading.score import Scoresheet
from exgen.lp.numbers import Vector
from exgen.syntax.numbers import decimal_places
from exgen.text import Inline

MAX_LISTED = 200

_POINT = re.compile(r"\([^()]*\)")


@dataclass(frozen=True, slots=True)
class Listed:
    """A row of a list. `point` is None if it is incomplete or unreadable, which is already reported."""

    row: Work
    cell: Work
    point: Vector | None


def read_point(part: Part, node: Work, name: Inline, size: int, known: Iterable[Vector]) -> Vector | None:
    """A point, at no weight. Decimals that round a `known` point are read as that point."""
    cells, marker = [node[j] for j in range(size)], part.marker
    if not node.is_blank and (all(cell.is_blank for cell in cells) or not node[size].is_blank):
        marker.flags.append(unreadable(node, name, "not-a-number"))
        return None
    typed = tuple(value for cell in cells if (value := cell.peek()) is not None)
    if len(typed) == size:
        if not any(decimal_places(cell.text) for cell in cells):
            return typed
        # A trial leaves its remarks on a scoresheet of its own.
        trial = Scoresheet(marker.rubric)
        for point in sorted(known, key=lambda each: each != typed):
            if tuple(map(trial.meant, cells, typed, zip(point))) == point:
                return tuple(map(marker.meant, cells, typed, zip(point)))
    return part.read_vector(node, name, size, 0)


def read_list(
    part: Part,
    node: Work,
    size: int,
    known: Collection[Vector],
    cell: Callable[[Work], Work] = lambda row: row,
) -> list[Listed]:
    """The rows that are not blank; a point written twice counts once."""
    listed: dict[Vector | str, Listed] = {}
    rows = node.filled() or _typed_points(node)
    if not rows and not node.is_blank:
        part.marker.flags.append(unreadable(node, part.label, "not-a-number"))
    for k, row in enumerate(rows[:MAX_LISTED]):
        place = cell(row) if isinstance(row.value, dict) else row
        point = read_point(part, place, part.label, size, known)
        listed.setdefault(point or str(k), Listed(row, place, point))
    return list(listed.values())


def _typed_points(node: Work) -> list[Work]:
    """A whole list in one piece, as `A = (0, 0), V2(4, 0)`; none if a number stands outside the brackets."""
    is_whole = isinstance(node.value, str) and not re.search(r"\b\d", _POINT.sub(" ", node.text))
    return [Work(text, node.path) for text in _POINT.findall(node.text)] if is_whole else []


def meant(listed: Sequence[Listed], due: Sequence[Vector]) -> list[Vector | None]:
    """Which due point each row stands for: its own, or else the likeliest one that is missing, if any is."""
    written = [item.point for item in listed]
    found = {k: point for k, point in enumerate(written) if point is not None and point in due}
    missing = [point for point in due if point not in written]
    strays = [(k, point) for k, point in enumerate(written) if k not in found]
    pairs = ((_unlikeness(point, target), k, target) for k, point in strays for target in missing)
    for _, k, target in sorted(pairs):
        if k not in found and target not in found.values():
            found[k] = target
    return [found.get(k) for k in range(len(listed))]


def _unlikeness(written: Vector | None, target: Vector) -> tuple[int, Fraction]:
    if written is None:
        return len(target) + 1, Fraction(0)
    gaps = [abs(a - b) for a, b in zip(written, target, strict=True)]
    return 0 if written[::-1] == target else sum(map(bool, gaps)), sum(gaps, Fraction(0))


def are_beyond_chance(points: Iterable[Vector | None], due: Collection[Vector]) -> bool:
    """Two of the due points are there, or all if they are fewer. Any problem has the origin."""
    telling = set(filter(any, due))
    return len(telling.intersection(points)) >= min(2, len(telling))


def is_like(written: Iterable[Fraction], due: Iterable[Fraction]) -> bool:
    """Whether the same numbers are there, but for zeros, signs and order."""
    return _sizes(written) == _sizes(due)


def _sizes(values: Iterable[Fraction]) -> list[tuple[int, int]]:
    return sorted([(abs(m), n) for value in values for m, n in [value.as_integer_ratio()] if m])
