"""Variants of one exercise that are different, but equally hard."""

import hashlib
from collections import Counter
from collections.abc import Container, Hashable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import count, islice
from math import ceil

from exgen.dealing.selection import Draft, Selection
from exgen.dealing.yardstick import Yardstick, effort_of
from exgen.errors import RequestError
from exgen.exercise import Exercise
from exgen.generation.fingerprint import fingerprint
from exgen.text import say

SAMPLE = 21
LEAST_SAMPLE = 12
MOST_SAMPLE = 60
ENOUGH_ALIKE = 8
DRAWS_PER_STREAM = 3
"""Later draws are cheaper than the first, and most variants are such. Too many would be of one batch."""
MAX_TRIES = 3000
MODELS_TRIED = 3
MIX_TRIES = 100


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
        first, *others = selection.cases()
        families = []
        for model in _typical(first, key, is_mixed=bool(others))[:MODELS_TRIED]:
            # Unless the kind counts its sizes in another way.
            is_narrowed = _shows_the_shape(_narrowed(first, model), model, key)
            own, *rest = (_narrowed(case, model) if is_narrowed else case for case in (first, *others))
            families.append(cls((own, *(each for each in rest if _can_match(each, model, key))), model, key))
            if len(families[-1].cases) > len(others):
                break
        return max(families, key=lambda family: len(family.cases))

    def exercises(
        self, holder: str, taken: Container[Hashable] = (), turn: int | None = None
    ) -> tuple[Exercise, ...]:
        """The holder's exercise or its parts, passing over the problems whose fingerprint is `taken`."""
        selection = self.case_of(holder, turn)
        drafts = selection.drafts(partial(self.model.fits, selection), *self.key, "holder", holder)
        for draft in filter(None, islice(drafts, MAX_TRIES * self.model.rarity)):
            if fingerprint(draft[0].problem) not in taken:
                return tuple(sorted(draft, key=lambda exercise: exercise.part))
        raise selection.request.too_rare(say("requests.few-variants"))

    def variant(self, holder: str, taken: Container[Hashable] = (), turn: int | None = None) -> Exercise:
        """The same, for a selection without parts."""
        [exercise] = self.exercises(holder, taken, turn)
        return exercise

    def case_of(self, holder: str, turn: int | None = None) -> Selection:
        """Students draw lots, so that a late one changes nothing. Versions take their `turn`."""
        drawn = lot(*self.key, "case", holder) if turn is None else lot(*self.key, "case") + turn
        return self.cases[drawn % len(self.cases)]


def lot(*key: object) -> int:
    return int.from_bytes(hashlib.sha256("\0".join(map(str, key)).encode()).digest(), "big")


def _typical(selection: Selection, key: tuple[object, ...], *, is_mixed: bool) -> list[Yardstick]:
    """One of each shape in a sample, those that most others fit first. Format 1 takes the commonest shape."""
    is_strict, sample, alike = selection.request.is_strict, list[Yardstick](), Counter[int]()
    drawn = 0
    for cost, draft in islice(_sample(selection, key), MOST_SAMPLE if is_strict else SAMPLE):
        new, drawn = Yardstick.of(selection, draft, is_mixed), drawn + cost
        same = {k: old for k, old in enumerate(sample) if old.shape == new.shape}
        alike.update(k for k, old in same.items() if old.is_near(new.efforts))
        alike[len(sample)] = 1 + sum(new.is_near(old.efforts) for old in same.values())
        sample.append(new)
        if is_strict and len(sample) >= LEAST_SAMPLE and max(alike.values()) >= ENOUGH_ALIKE:
            break
    shapes = Counter(each.shape for each in sample)

    def typicality(k: int) -> tuple[int, int]:
        common = shapes[sample[k].shape]
        return (alike[k], common) if is_strict else (common, alike[k])

    best: dict[Hashable, Yardstick] = {}
    for k in sorted(range(len(sample)), key=typicality, reverse=True):
        best.setdefault(sample[k].shape, sample[k])
    return [replace(model, rarity=ceil(drawn / len(sample))) for model in best.values()]


def _sample(selection: Selection, key: tuple[object, ...]) -> Iterator[tuple[int, Draft]]:
    """Each with the number of candidates that it took."""
    for k in count():
        drafts = selection.drafts(lambda _: True, *key, "model", k)
        for _ in range(DRAWS_PER_STREAM if selection.request.is_strict else 1):
            yield next((cost, draft) for cost, draft in enumerate(drafts, 1) if draft)


def _narrowed(selection: Selection, model: Yardstick) -> Selection:
    """Asking the generator for the model's size and case spares drawing the others."""
    (kind, _), effort = selection.resolved(), model.efforts[0]
    sizes = {"rows": effort.size[0], "cols": effort.size[1], "pivots": effort.steps or None}
    pinned = {
        name: value
        for name, value in sizes.items()
        if name in kind.options and getattr(selection.request, name) is None
    }
    case = [effort.outcome] if effort.outcome in kind.properties and not model.is_mixed else []
    request = replace(
        selection.request.adding(*case), like=model.problem if selection.request.is_strict else None
    )
    try:
        return replace(selection, request=replace(request, **pinned))  # type: ignore[arg-type]
    except RequestError:
        return selection


def _shows_the_shape(selection: Selection, model: Yardstick, key: tuple[object, ...]) -> bool:
    trials = islice(selection.candidates(*key, "trial"), SAMPLE)
    return _any_found(model.has_the_shape([effort_of(exercise)]) for exercise in trials)


def _can_match(selection: Selection, model: Yardstick, key: tuple[object, ...]) -> bool:
    drafts = selection.drafts(partial(model.fits, selection), *key, "mix")
    tried = islice(drafts, MIX_TRIES * model.rarity)
    return _shows_the_shape(selection, model, key) and _any_found(tried)


def _any_found(search: Iterator[object]) -> bool:
    try:
        return any(search)
    except RequestError:
        return False
