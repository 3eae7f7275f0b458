"""Marks a range: any way of writing the right interval is right."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from exgen.document import maths
from exgen.document.work import Work
from exgen.grading.marker import Part
from exgen.grading.mistakes import idea
from exgen.kinds.sensitivity.explain import conditions, interval_text
from exgen.kinds.sensitivity.model import Range
from exgen.lp.numbers import ONE, ZERO, minus
from exgen.syntax.ranges import UNNAMED
from exgen.text import joined, say
from exgen.topics.ranging.reading import Meaning, Reading, read_ranges
from exgen.topics.ranging.regions import Affine, Interval, ValueSet
from exgen.topics.ranging.writing import region_text

VARIATION = "range-variation"
SIGN = "range-sign"
OPEN = "range-open"
ROW_FOR_COLUMN = "range-row-for-column"
LOOSEST = "range-loosest-limit"
OTHER = "range-end"
HABITS = (VARIATION, OPEN, LOOSEST)

HALF = Fraction(1, 2)
OPEN_SHARE = Fraction(1, 4)

Replays = list[tuple[str, Interval]]
"""What each known mistake would give."""
_TAKEN = re.compile(r"[bcxyz]\d+|[bcz]")


@dataclass
class RangeMarker:
    """Remembers the HABITS, so that one made in both ranges costs once."""

    charged: set[str] = field(default_factory=set)

    def mark(
        self,
        part: Part,
        node: Work,
        right: Range,
        own: Sequence[Range],
        mistakes: Mapping[str, Range],
        sign: int,
    ) -> None:
        """`own` follows from the student's earlier answers; `mistakes` are those peculiar to this range.

        `sign` is that with which the tableau writes the margins.
        """

        def replays() -> Iterator[tuple[str, Interval]]:
            for found in (right, *own):
                yield from _replays(found)
            yield from ((code, found.interval) for code, found in mistakes.items())

        def ends() -> Iterator[Fraction]:
            for interval in (*(found.interval for found in (right, *own)), *(each for _, each in replays())):
                yield from interval.ends

        advice, due = say("sensitivity.format", name=right.name), right.region
        readings = read_ranges(part, _as_text(node), _meanings(right, node.text), ends(), advice, right.value)
        if not readings:
            return
        if readings[0] == (due,) and right.interval.ends:
            part.right()
            return
        sound, known = [found.interval for found in (right, *own)], list(replays())
        judged = (_judged(reading, right, sound, known) for reading in readings)
        written, code, share = min(judged, key=lambda each: (each[2], each[0] != due))
        if written == due:
            part.right()
            return
        if code is None or code in self.charged:
            part.right()
            part.carried(part.label, node)
            return
        if code in HABITS:
            self.charged.add(code)
        told = say(
            "parametric.wrong",
            name=part.label,
            written=region_text(written, [maths.variable(right.name)]),
            due=interval_text(right.name, right.interval),
        )
        cause = "" if code == OTHER else idea(code)
        part.wrong(code, joined((told, cause, conditions(right, sign))), node, share=share)


def _judged(
    reading: Reading, right: Range, sound: list[Interval], replays: Replays
) -> tuple[ValueSet, str | None, Fraction]:
    """A range said twice is judged by its result; if only one of the two is sound, it loses at most half."""
    *earlier, last = reading
    code, share = _diagnosis(last, sound, replays)
    for each in earlier:
        # A bare interval before "that is" may be the variation's.
        if last not in (each, each.mapped(lambda end: end + right.value)):
            if code is None:
                return each, OTHER, HALF
            share = share if _diagnosis(each, sound, replays)[0] else min(share, HALF)
    return last, code, share


def _diagnosis(written: ValueSet, sound: list[Interval], replays: Replays) -> tuple[str | None, Fraction]:
    """The mistake and its share of the marks; no mistake if it is one of the sound intervals."""
    if len(written.boxes) != 1 or not written.ends(0):
        return OTHER, ONE
    interval = written.boxes[0][0]
    closed = Interval.closed(interval.low, interval.high)
    if closed in sound:
        return (None, ZERO) if interval == closed else (OPEN, OPEN_SHARE)
    if code := next((code for code, replay in replays if replay == closed), None):
        return code, HALF
    # An infinite end is too easy a guess to earn anything alone.
    has_an_end = any(
        end is not None and end == due
        for other in sound
        for end, due in ((interval.low, other.low), (interval.high, other.high))
    )
    return OTHER, HALF if has_an_end else ONE


def _replays(found: Range) -> Iterator[tuple[str, Interval]]:
    yield VARIATION, found.variation
    yield SIGN, found.with_slopes(minus(margin.slope) for margin in found.margins.values()).interval
    lows, highs = found.limits()
    yield LOOSEST, Interval.closed(min(lows, default=None), max(highs, default=None)).shifted(found.value)


def _meanings(found: Range, text: str) -> list[Meaning]:
    """The datum goes by its name, its letter or none. Δ is its variation, and any free name either."""
    value, variation = Affine(ZERO, ONE), Affine(minus(found.value), ONE)

    def meaning(datum: Affine, free: Affine) -> Meaning:
        known = {**dict.fromkeys((found.name, found.name[0], UNNAMED), datum), "δ": variation}
        return lambda name: known.get(name, None if _TAKEN.fullmatch(name) else free)

    # In `c1 + Δ` the datum stands for its present value.
    is_sum = re.search(r"[bc]_?\d* ?\+ ?[^\W\d]", text.lower())
    present = [meaning(Affine(found.value), variation)] if is_sum else []
    return [*present, meaning(value, variation), meaning(value, value)]


def _as_text(node: Work) -> Work:
    """Two ends, as a JSON list or typed with no brackets, are the closed interval between them."""
    ends = [end.text for end in node.items()] or node.text.split(";" if ";" in node.text else ", ")
    is_pair = len(ends) == 2 and all(ends) and not set("".join(ends)) & set("[](){}<>=≤≥")
    return Work(f"[{ends[0]}; {ends[1]}]", node.path) if is_pair else node
