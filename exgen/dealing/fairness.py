"""Variants of one exercise that are different, but equally hard."""

from collections import Counter
from collections.abc import Container, Hashable
from dataclasses import dataclass, replace
from itertools import islice

from exgen.dealing.selection import Selection
from exgen.errors import RequestError
from exgen.exercise import Exercise
from exgen.generation.fingerprint import fingerprint
from exgen.kind import Effort
from exgen.kinds import kind_named
from exgen.text import say

SAMPLE = 21
MAX_TRIES = 3000
CELL_BAND = 0.05
FRACTION_BAND = 0.15
LEAST_BAND = 2


def effort_of(exercise: Exercise) -> Effort:
    return kind_named(exercise.kind).effort(exercise)


def _shape(effort: Effort) -> Hashable:
    return effort.size, effort.outcome, effort.steps


def is_as_hard(effort: Effort, model: Effort) -> bool:
    return (
        _shape(effort) == _shape(model)
        and abs(effort.cells - model.cells) <= max(LEAST_BAND, CELL_BAND * model.cells)
        and abs(effort.fractions - model.fractions) <= max(LEAST_BAND, FRACTION_BAND * model.fractions)
    )


@dataclass(frozen=True, slots=True)
class VariantFamily:
    """The variants for one place on a paper. Each depends only on the seed, the place and its holder."""

    selection: Selection
    model: Effort
    key: tuple[object, ...]

    @classmethod
    def of(cls, selection: Selection, *key: object) -> "VariantFamily":
        """The model is the most typical of a sample, so that many others resemble it."""
        sample = [selection.effort(next(selection.candidates(*key, "model", k))) for k in range(SAMPLE)]
        shapes = Counter(map(_shape, sample))
        model = max(
            sample, key=lambda each: (shapes[_shape(each)], sum(is_as_hard(other, each) for other in sample))
        )
        return cls(_narrowed(selection, model, key), model, key)

    def variant(self, holder: str, taken: Container[Hashable] = ()) -> Exercise:
        """The holder's exercise, passing over the problems whose fingerprint is `taken`."""
        for exercise in islice(self.selection.candidates(*self.key, "holder", holder), MAX_TRIES):
            if (
                is_as_hard(self.selection.effort(exercise), self.model)
                and fingerprint(exercise.problem) not in taken
            ):
                return exercise
        raise self.selection.request.too_rare(say("requests.few-variants"))


def _narrowed(selection: Selection, model: Effort, key: tuple[object, ...]) -> Selection:
    """Asking the generator for the model's size and case spares drawing the others."""
    kind, _ = selection.resolved()
    sizes = {"rows": model.size[0], "cols": model.size[1], "pivots": model.steps or None}
    try:
        pinned = {
            name: value
            for name, value in sizes.items()
            if name in kind.options and getattr(selection.request, name) is None
        }
        case = [model.outcome] if model.outcome in kind.properties else []
        narrow = replace(selection, request=replace(selection.request.adding(*case), **pinned))  # type: ignore[arg-type]
        if any(
            _shape(narrow.effort(exercise)) == _shape(model)
            for exercise in islice(narrow.candidates(*key, "trial"), SAMPLE)
        ):
            return narrow
    except RequestError:
        pass  # This kind counts its sizes in another way.
    return selection
