"""The retry loop of a generator that turns weak exercises down, and moves no seed without need."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from typing import TYPE_CHECKING, Generic, TypeVar

from exgen.errors import RequestError
from exgen.generation.request import Request
from exgen.generation.retry import keep_trying
from exgen.generation.weakness import Weakness

if TYPE_CHECKING:
    from exgen.generation.stream import Stream

T = TypeVar("T")

EFFORT = 400_000
"""For one exercise, in the units of `Stream.effort`: a second or two."""
CHECK_EFFORT = 1_200
"""For each weak candidate. Hundreds in a row mean that the request leaves no room."""
HURRIED = 40
"""Once a search has been in vain, the later ones of its stream get this many times less."""
MOST_COMPARED = 60
MOST_PASSED_OVER = 5


def keep_strong(
    request: Request,
    stream: "Stream",
    attempts: Callable[[Request], Iterable[T | None]],
    weaknesses: Callable[[T, Request], Iterable[Weakness]],
    patience: int | None = None,
    may_be_dropped: Callable[[T], bool] = lambda _: False,
    effort: int = EFFORT,
    like: Callable[[T], Iterable[T | None]] | None = None,
) -> Iterator[T]:
    """Like `keep_trying`. `attempts` must draw as it always has for a request that is not strict.

    A strict request gets those same exercises up to the first weak one, and from then on its own attempts,
    which may draw better. If they are long in vain it gets the least weak, and so is never refused for
    being strict. A weak exercise that the caller `may_be_dropped` anyway does not count as the first.
    With `like`, that one is replaced by one of its own sort, so that no sort becomes rare.
    """
    lenient = replace(request, is_strict=False)
    usual = keep_trying(lenient, lambda: attempts(lenient), patience)
    if not request.is_strict:
        yield from usual
    passed_over = 0
    for first in usual:
        if not any(weaknesses(first, request)):
            yield first
        elif not may_be_dropped(first) or (passed_over := passed_over + 1) > MOST_PASSED_OVER:
            break
    weak, better = [first], like(first) if like else attempts(request)
    while True:
        hunt = _Hunt(stream, lambda each: weaknesses(each, request), weak)
        found = hunt.among(better, effort)
        # The better draws may suit this request worse than the usual ones.
        if found is None and (found := hunt.among(attempts(lenient), effort // 4)) is None:
            found, effort = hunt.least_weak() if weak else next(usual), EFFORT // HURRIED
            stream.has_settled = any(weaknesses(found, request))
        yield found
        stream.has_settled = False
        weak, better = [], attempts(request)


@dataclass(frozen=True, slots=True)
class _Hunt(Generic[T]):
    """The search for one exercise."""

    stream: "Stream"
    weaknesses: Callable[[T], Iterable[Weakness]]
    weak: list[T]

    def among(self, attempts: Iterable[T | None], effort: int) -> T | None:
        limit = self.stream.effort + effort
        with suppress(RequestError):
            for each in attempts:
                if each is not None:
                    if not any(self.weaknesses(each)):
                        return each
                    self.weak.append(each)
                    limit -= CHECK_EFFORT
                if self.stream.effort >= limit:
                    break
        return None

    def least_weak(self) -> T:
        best, *others = self.weak[:MOST_COMPARED]
        least = len(list(self.weaknesses(best)))
        for other in others:
            if least > 1 and (count := len(list(islice(self.weaknesses(other), least)))) < least:
                best, least = other, count
        return best
