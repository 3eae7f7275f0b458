"""The integer variables of a typed problem. `intere` may stand apart from the names that it speaks of."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile

from exgen.errors import InputError
from exgen.files.decoding import at_line
from exgen.lp.problem import BINARY, Bounds
from exgen.syntax.numbers import quoted
from exgen.syntax.problems.integrality import Integers, Reach, which_integers
from exgen.text import say


@dataclass(frozen=True, slots=True)
class Said:
    """One statement."""

    line: int
    names: tuple[str, ...]
    """Those whose sign, bounds or integrality it states; none for the objective or a constraint."""
    integers: tuple[Integers, ...] = ()


@dataclass(frozen=True, slots=True)
class Declarations:
    said: Sequence[Said]
    variables: Sequence[str]
    meant_by: Callable[[str], list[str]]
    """The variables that a name such as `x_j` stands for."""
    continuous: frozenset[str]
    """Those that are called real by name, which `x intere` leaves so."""

    def integers(self) -> dict[str, Bounds | None]:
        """Each integer variable, with the range that its set gives it, if any."""
        found: dict[str, Bounds | None] = {}
        for k, said in enumerate(self.said):
            with at_line(said.line):
                for word in said.integers:
                    for name in self._subject(k, word):
                        known = found.get(name)
                        found[name] = (
                            known.within(word.bounds) if known and word.bounds else known or word.bounds
                        )
        return found

    def _subject(self, k: int, word: Integers) -> list[str]:
        names = self._trailing(k, word) if word.names else self._apart(k, word)
        if word.size is not None and word.size != len(names):
            raise InputError(say("typed-problem.set-size", text=quoted(word.text), found=len(names)))
        return [name for name in names if name in word.names or name not in self.continuous]

    def _meant(self, statements: Sequence[Said]) -> list[str]:
        names = [name for said in statements for name in said.names]
        for name in (name for name in names if not self.meant_by(name)):
            is_gap = len(names) > 3 and name[-2:].isdecimal() and names[0] != name != names[-1]
            if not is_gap:  # As x14 is in `x11, ..., x23`.
                raise InputError(say("typed-problem.unused", name=quoted(name)))
        return list(dict.fromkeys(each for name in names for each in self.meant_by(name)))

    def _signs_before(self, k: int) -> Iterator[Said]:
        """Backwards, as far as a constraint or another word of integrality."""
        return takewhile(lambda said: said.names and not said.integers, reversed(self.said[:k]))

    def _trailing(self, k: int, word: Integers, *, is_apart: bool = False) -> list[str]:
        """Of a word that ends statement `k`. After a single variable, a plural reaches further back."""
        own, earlier = self._meant([self.said[k]]), list(self._signs_before(k))
        in_line = [said for said in earlier if is_apart or said.line == self.said[k].line]
        if word.reach in (Reach.LINE, Reach.ALL):
            return self._meant([self.said[k], *in_line])
        if word.reach in (Reach.NAMED, Reach.ONE) or (len(own) > 1 and not is_apart):
            return own
        if word.reach is Reach.SEVERAL and len(own) == 1:
            return self._meant([self.said[k], *(in_line or earlier)])
        if not set(self._meant(in_line)) <= set(own):
            raise which_integers(word.text)
        return own

    def _apart(self, k: int, word: Integers) -> list[str]:
        """Of a word that is a statement by itself."""
        line, earlier = self.said[k].line, list(self._signs_before(k))
        in_line = [said for said in self.said[:k] if said.line == line]
        if word.reach is Reach.ALL or (word.reach is Reach.LINE and not any(said.names for said in in_line)):
            return list(self.variables)
        if word.reach is Reach.LINE:
            return self._meant(in_line)
        if in_line:
            if not in_line[-1].names:
                raise which_integers(word.text)
            return self._trailing(k - 1, word)
        following = list(takewhile(lambda said: said.names, self.said[k + 1 :]))
        if following:
            return self._headed(word, following[0], self._meant(earlier))
        if earlier and len(self._meant(earlier)) < len(self.variables):
            return self._trailing(k - 1, word, is_apart=True)
        if word.reach is Reach.ONE and len(self.variables) > 1:
            raise which_integers(word.text)
        return list(self.variables)

    def _headed(self, word: Integers, below: Said, above: list[str]) -> list[str]:
        """Of a word that may be the heading of the next statement, or the end of those above."""
        names = self._meant([below])
        is_repeated = any((each.bounds == BINARY) == (word.bounds == BINARY) for each in below.integers)
        if not set(above if is_repeated else self.variables) <= set(names):
            raise which_integers(word.text)
        return names
