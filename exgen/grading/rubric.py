"""What the teacher decides about marks."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from math import floor

from exgen.lp.numbers import ONE, ZERO

# The share of a step that one mistake of tableau work costs. Codes not listed cost all of it.
PENALTIES: Mapping[str, Fraction] = {
    code: Fraction(percent, 100)
    for code, percent in {
        "arithmetic": 30,
        "setup": 30,
        "incomplete-tableau": 30,
        "basis-label": 10,
        "rule-not-followed": 30,
        "not-priced-out": 50,
        "pivot-row-not-scaled": 50,
        "elimination-sign": 50,
        "costs-not-updated": 50,
        "rhs-not-updated": 50,
        "skipped-step": 25,
        "ratio-not-minimum": 60,
        "missed-bound": 60,
        "wrong-bound-side": 60,
        "objective-sign": 25,
        "misread-solution": 50,
        "incomplete-answer": 40,
    }.items()
}


@dataclass(frozen=True, slots=True)
class Rubric:
    """`setup`, `iterations` and `answer` weigh the three stages of work on tableaux."""

    setup: Fraction = Fraction(10)
    iterations: Fraction = Fraction(70)
    answer: Fraction = Fraction(20)
    penalties: Mapping[str, Fraction] = field(default_factory=dict)
    scale: Fraction = Fraction(30)
    """The mark for perfect work."""
    step: Fraction = Fraction(1, 10)
    """Marks are rounded to the nearest multiple of this, halves upwards."""
    decimal_places: int | None = 2
    """A decimal with at least this many places stands for a fraction that rounds to it; None for never."""

    def penalty(self, code: str) -> Fraction:
        return self.penalties.get(code, PENALTIES.get(code, ONE))

    def mark(self, score: Fraction, scale: Fraction | None = None) -> Fraction:
        top = self.scale if scale is None else scale
        return (
            top
            if score == 1
            else max(ZERO, min(top, floor(score * top / self.step + Fraction(1, 2)) * self.step))
        )

    def rounds_to(self, exact: Fraction, written: Fraction, places: int) -> bool:
        """Whether a decimal is `exact`, rounded or cut short, and the rubric allows that."""
        if self.decimal_places is None or places < max(1, self.decimal_places):
            return False
        (a, b), (c, d) = exact.as_integer_ratio(), written.as_integer_ratio()
        return bool(abs(a * d - c * b) * 10**places < b * d)


DEFAULT_RUBRIC = Rubric()
