"""What the teacher decides about marks."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from exgen.grading.mistakes import MISTAKES, MistakeType
from exgen.lp.numbers import ONE, ZERO, product, ratio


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
        return self.penalties[code] if code in self.penalties else self.usual_penalty(code)

    def usual_penalty(self, code: str) -> Fraction:
        """What it costs unless the rubric names it."""
        mistake = MISTAKES.get(code) or MistakeType(ONE)
        return self.penalties.get(mistake.counterpart or "", mistake.penalty)

    def mark(self, score: Fraction, scale: Fraction | None = None) -> Fraction:
        top = self.scale if scale is None else scale
        if score == 1:
            return top
        steps, parts = ratio(product(score, top), self.step).as_integer_ratio()
        return max(ZERO, min(top, product((2 * steps + parts) // (2 * parts), self.step)))

    def rounds_to(self, exact: Fraction, written: Fraction, places: int) -> bool:
        """Whether a decimal is `exact`, rounded or cut short, and the rubric allows that."""
        if self.decimal_places is None or places < max(1, self.decimal_places):
            return False
        (a, b), (c, d) = exact.as_integer_ratio(), written.as_integer_ratio()
        return bool(abs(a * d - c * b) * 10**places < b * d)


DEFAULT_RUBRIC = Rubric()
