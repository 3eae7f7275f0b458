"""What the variants of one exercise are measured against."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate

from exgen.dealing.selection import Draft, Selection
from exgen.exercise import Exercise
from exgen.kind import Effort
from exgen.kinds import kind_of
from exgen.lp.problem import Problem

CELL_BAND = 0.05
FRACTION_BAND = 0.15
LEAST_BAND = 2
LEAST_MIXED_BAND = 3
"""With another verdict there may be one more point to write, with its value."""


@lru_cache(maxsize=16)
def effort_of(exercise: Exercise) -> Effort:
    return kind_of(exercise).effort(exercise)


@dataclass(frozen=True, slots=True)
class Yardstick:
    """It has an effort and hurdles for each part of a draft."""

    problem: Problem
    efforts: tuple[Effort, ...]
    hurdles: tuple[Hashable, ...]
    is_mixed: bool = False
    """Whether the outcome may differ."""
    rarity: int = 1
    """About one problem in so many suits all the parts. A search goes on that much longer."""

    @classmethod
    def of(cls, selection: Selection, draft: Draft, is_mixed: bool) -> "Yardstick":
        return cls(
            draft[0].problem, tuple(map(effort_of, draft)), tuple(map(selection.hurdles, draft)), is_mixed
        )

    @property
    def shape(self) -> Hashable:
        return self._shape(self.efforts), self.hurdles

    def _shape(self, efforts: Sequence[Effort]) -> Hashable:
        lead = efforts[0]
        return lead.size, "" if self.is_mixed else lead.outcome, *(each.steps for each in efforts)

    def has_the_shape(self, efforts: Sequence[Effort]) -> bool:
        return self._shape(efforts) == self._shape(self.efforts[: len(efforts)])

    def is_near(self, efforts: Sequence[Effort]) -> bool:
        """The arithmetic of the parts counts together, and stays within the band of the whole after each."""
        pairs = list(zip(efforts, self.efforts, strict=False))
        cells = max(map(abs, accumulate(own.cells - model.cells for own, model in pairs)))
        fractions = max(map(abs, accumulate(own.fractions - model.fractions for own, model in pairs)))
        least = LEAST_MIXED_BAND if self.is_mixed else LEAST_BAND
        return (
            cells <= max(least, CELL_BAND * sum(each.cells for each in self.efforts))
            and fractions <= max(LEAST_BAND, FRACTION_BAND * sum(each.fractions for each in self.efforts))
            and self.has_the_shape(efforts)
        )

    def fits(self, selection: Selection, draft: Draft) -> bool:
        """For a draft that fitted before its last part was added."""
        if draft[0].problem.sense is not self.problem.sense and selection.depends_on_the_sense():
            return False
        is_near = self.is_near([effort_of(each) for each in draft])
        return is_near and selection.hurdles(draft[-1]) == self.hurdles[len(draft) - 1]
