"""Variants of one exercise that are different, but equally hard."""

import hashlib
from collections import Counter
from collections.abc import Container, Hashable
from dataclasses import dataclass, replace
from itertools import islice

from exgen.dealing.selection import Selection
from exgen.errors import RequestError
from exgen.exercise import Exercise
from exgen.generation.fingerprint import fingerprint
from exgen.kind import Effort
from exgen.kinds import kind_of
from exgen.text import say

SAMPLE = 21
MAX_TRIES = 3000
MODELS_TRIED = 3
MIX_TRIES = 100
CELL_BAND = 0.05
FRACTION_BAND = 0.15
LEAST_BAND = 2
LEAST_MIXED_BAND = 3
"""With another verdict there may be one more point to write, with its value."""


def effort_of(exercise: Exercise) -> Effort:
    return kind_of(exercise).effort(exercise)


@dataclass(frozen=True, slots=True)
class Yardstick:
    """What the variants of one exercise are measured against."""

    effort: Effort
    hurdles: tuple[Hashable, ...]
    is_mixed: bool = False
    """Whether the outcome may differ."""

    @classmethod
    def of(cls, selection: Selection, exercise: Exercise, is_mixed: bool) -> "Yardstick":
        return cls(selection.effort(exercise), selection.hurdles(exercise), is_mixed)

    @property
    def shape(self) -> Hashable:
        return self._shape(self.effort), self.hurdles

    def _shape(self, effort: Effort) -> Hashable:
        return effort.size, "" if self.is_mixed else effort.outcome, effort.steps

    def has_the_shape(self, effort: Effort) -> bool:
        return self._shape(effort) == self._shape(self.effort)

    def is_near(self, effort: Effort) -> bool:
        model, least = self.effort, LEAST_MIXED_BAND if self.is_mixed else LEAST_BAND
        return (
            self.has_the_shape(effort)
            and abs(effort.cells - model.cells) <= max(least, CELL_BAND * model.cells)
            and abs(effort.fractions - model.fractions) <= max(LEAST_BAND, FRACTION_BAND * model.fractions)
        )

    def fits(self, selection: Selection, exercise: Exercise) -> bool:
        return self.is_near(selection.effort(exercise)) and selection.hurdles(exercise) == self.hurdles


@dataclass(frozen=True, slots=True)
class VariantFamily:
    """The variants for one place on a paper. Each depends only on the seed, the place and its holder."""

    cases: tuple[Selection, ...]
    """One for each verdict that is dealt."""
    model: Yardstick
    key: tuple[object, ...]

    @classmethod
    def of(cls, selection: Selection, *key: object) -> "VariantFamily":
        """The model is the most typical of a sample, so that many others resemble it.

        In a mix, it is the most typical one that every case can match, or else as many cases as possible.
        """
        cases = selection.cases()
        if len(cases) == 1:
            model = _typical(cases[0], key, is_mixed=False)[0]
            return cls((_narrowed(cases[0], model, key),), model, key)
        families = []
        for model in _typical(cases[0], key, is_mixed=True)[:MODELS_TRIED]:
            first, *others = (_narrowed(case, model, key) for case in cases)
            families.append(
                cls((first, *(each for each in others if _can_match(each, model, key))), model, key)
            )
            if len(families[-1].cases) == len(cases):
                break
        return max(families, key=lambda family: len(family.cases))

    def variant(self, holder: str, taken: Container[Hashable] = (), turn: int | None = None) -> Exercise:
        """The holder's exercise, passing over the problems whose fingerprint is `taken`."""
        selection = self.case_of(holder, turn)
        for exercise in islice(selection.candidates(*self.key, "holder", holder), MAX_TRIES):
            if self.model.fits(selection, exercise) and fingerprint(exercise.problem) not in taken:
                return exercise
        raise selection.request.too_rare(say("requests.few-variants"))

    def case_of(self, holder: str, turn: int | None = None) -> Selection:
        """Students draw lots, so that a late one changes nothing. Versions take their `turn`."""
        drawn = lot(*self.key, "case", holder) if turn is None else lot(*self.key, "case") + turn
        return self.cases[drawn % len(self.cases)]


def lot(*key: object) -> int:
    return int.from_bytes(hashlib.sha256("\0".join(map(str, key)).encode()).digest(), "big")


def _typical(selection: Selection, key: tuple[object, ...], *, is_mixed: bool) -> list[Yardstick]:
    """One of each shape in a sample, the commonest first."""
    drawn = (next(selection.candidates(*key, "model", k)) for k in range(SAMPLE))
    sample = [Yardstick.of(selection, exercise, is_mixed) for exercise in drawn]
    shapes = Counter(each.shape for each in sample)

    def typicality(model: Yardstick) -> tuple[int, int]:
        alike = (each for each in sample if each.shape == model.shape and model.is_near(each.effort))
        return shapes[model.shape], sum(1 for _ in alike)

    best: dict[Hashable, Yardstick] = {}
    for model in sorted(sample, key=typicality, reverse=True):
        best.setdefault(model.shape, model)
    return list(best.values())


def _can_match(selection: Selection, model: Yardstick, key: tuple[object, ...]) -> bool:
    try:
        return any(
            model.fits(selection, each) for each in islice(selection.candidates(*key, "mix"), MIX_TRIES)
        )
    except RequestError:
        return False


def _narrowed(selection: Selection, model: Yardstick, key: tuple[object, ...]) -> Selection:
    """Asking the generator for the model's size and case spares drawing the others."""
    (kind, _), effort = selection.resolved(), model.effort
    sizes = {"rows": effort.size[0], "cols": effort.size[1], "pivots": effort.steps or None}
    try:
        pinned = {
            name: value
            for name, value in sizes.items()
            if name in kind.options and getattr(selection.request, name) is None
        }
        case = [effort.outcome] if effort.outcome in kind.properties and not model.is_mixed else []
        narrow = replace(selection, request=replace(selection.request.adding(*case), **pinned))  # type: ignore[arg-type]
        trials = islice(narrow.candidates(*key, "trial"), SAMPLE)
        if any(model.has_the_shape(narrow.effort(exercise)) for exercise in trials):
            return narrow
    except RequestError:
        pass  # This kind counts its sizes in another way.
    return selection
