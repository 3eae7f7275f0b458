"""A mistake costs the share of its step that the rubric gives to its code."""

from collections.abc import Mapping
from fractions import Fraction

from exgen.document.text import Inline
from exgen.grading.marker import Marker, Part
from exgen.lp.numbers import ZERO

# The codes of these kinds alone. The teacher's rubric overrides them like any other.
PENALTIES: Mapping[str, Fraction] = {
    code: Fraction(percent, 100)
    for code, percent in {
        "criterion-misread": 20,
        "opposite-signs": 30,
        "direction-sign": 30,
        "eta-sign": 30,
        "transposition-sign": 30,
        "wrong-first-basis": 50,
        "inverse-not-applied": 50,
        "basic-costs-ignored": 50,
        "product-order": 50,
        "not-substituted": 50,
    }.items()
}


class Ledger:
    """Opens parts one after another, and so knows which findings belong to each."""

    def __init__(self, marker: Marker) -> None:
        self.marker = marker
        self.starts: list[tuple[Part, int]] = []

    def open(self, label: Inline, weight: Fraction = ZERO) -> Part:
        part = self.marker.part(label, weight)
        self.starts.append((part, len(self.marker.findings)))
        return part

    def settle(self) -> None:
        """A part keeps what its sound entries earn, or what its penalties leave, whichever is less."""
        rubric, end = self.marker.rubric, len(self.marker.findings)
        for part, start in reversed(self.starts):
            codes = [finding.code for finding in self.marker.findings[start:end]]
            lost = sum(
                rubric.penalties.get(code, PENALTIES.get(code, rubric.penalty(code))) for code in codes
            )
            part.earned, end = min(part.earned, part.available * max(ZERO, 1 - Fraction(lost))), start
