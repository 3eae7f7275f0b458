"""Marks work field by field, with follow-through. A kind says what is right; this keeps the books."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, TypeVar

from exgen.document.blocks import Document, Mark
from exgen.document.work import Work
from exgen.errors import InputError
from exgen.grading.marks import Finding, Marks
from exgen.grading.mistakes import idea
from exgen.grading.reading import read_choice, unreadable
from exgen.grading.rubric import DEFAULT_RUBRIC
from exgen.grading.score import SIMPLE_DENOMINATOR, Scoresheet, Stage
from exgen.lp.numbers import ONE, ZERO, Matrix, Vector, plus, product, ratio
from exgen.syntax.numbers import NumberError, shorten
from exgen.text import Inline, Phrase, joined, say, series

T = TypeVar("T")
Numbers = TypeVar("Numbers", Fraction, Vector, Matrix)
Weight = Fraction | int

MAX_CELLS_TOLD = 4


@dataclass
class Marker(Scoresheet):
    """A scoresheet whose stages may be parts, made of weighted checks."""

    def part(self, label: Inline, weight: Weight = 1) -> "Part":
        """A line of the report. One in which nothing gets judged earns nothing."""
        part = Part(label, ratio(weight, 1), ZERO, ZERO, marker=self)
        self.stages.append(part)
        return part

    def marks(self, draw: Callable[[Mapping[str, Mark]], Document] | None = None) -> Marks:
        self.findings += (
            Finding("unanswered", say("marking.unanswered", part=part.label), tuple(part.blanks))
            for part in self.stages
            if isinstance(part, Part) and part.blanks
        )
        return super().marks(draw)


@dataclass
class Part(Stage):
    """Each check has a weight within its part. A blank or unreadable one earns nothing, but is no mistake."""

    marker: Marker = field(kw_only=True)
    blanks: list[str] = field(default_factory=list)

    @property
    def credit(self) -> Fraction:
        """The share that is right so far. No rubric changes it, so it may decide what follows through."""
        return self.share_earned(DEFAULT_RUBRIC)

    # Verdicts

    def right(self, weight: Weight = 1) -> None:
        self.size, self.worth = plus(self.size, weight), plus(self.worth, weight)

    def forfeit(self, weight: Weight = 1) -> None:
        """Earn nothing here, for a cause that is already reported."""
        self.size = plus(self.size, weight)

    def wrong(
        self, code: str, message: Inline, *nodes: Work, weight: Weight = 1, share: Fraction = ONE
    ) -> None:
        """One mistake, which spoils `share` of the check."""
        self.right(weight)
        self.marker.charge(self, Finding.at(code, message, *nodes), product(weight, share))

    def judge(self, is_right: bool, code: str, message: Inline, *nodes: Work, weight: Weight = 1) -> bool:
        if is_right:
            self.right(weight)
        else:
            self.wrong(code, message, *nodes, weight=weight)
        return is_right

    def carried(self, name: Inline, *nodes: Work) -> None:
        """Note that a sound answer is wrong only because of an earlier mistake."""
        self.marker.consequences.append(Finding.at("consequence", say("marking.carried", name=name), *nodes))

    def remark(self, code: str, message: Inline, *nodes: Work) -> None:
        self.marker.remarks.append(Finding.at(code, message, *nodes))

    # Reading. On None the check's weight is already forfeited, and the cause reported.

    def read(
        self,
        node: Work,
        name: Inline,
        parse: Callable[[str], T | None],
        reason: str | Phrase,
        weight: Weight = 1,
    ) -> T | None:
        """Parse a slot's text; `parse` returns None or raises InputError if it cannot.

        `reason` is a key under `unreadable` in the catalogue, or the kind's own advice.
        """
        if node.is_blank:
            self.blanks.append(node.path)
        else:
            try:
                if (value := parse(node.text)) is not None:
                    return value
            except InputError as error:
                reason = error.reason if isinstance(error, NumberError) else reason
            self.marker.flags.append(_unreadable(node, name, reason))
        self.forfeit(weight)
        return None

    def read_choice(
        self, node: Work, name: Inline, choices: Mapping[str, Inline], weight: Weight = 1
    ) -> str | None:
        return self.read(node, name, lambda typed: read_choice(typed, choices), "not-a-choice", weight)

    def read_number(self, node: Work, name: Inline, weight: Weight = 1) -> Fraction | None:
        if (value := node.peek()) is not None:
            return value
        return self.read(node, name, lambda _: node.number(), "not-a-number", weight)

    def read_vector(self, node: Work, name: Inline, size: int, weight: Weight = 1) -> Vector | None:
        """For an answer judged by meaning. A rounded decimal is read as the simplest fraction it fits."""
        read = [(node[j], self.read_number(node[j], name, 0)) for j in range(size)]
        values = tuple(
            self.marker.meant(cell, value, [value.limit_denominator(SIMPLE_DENOMINATOR)])
            for cell, value in read
            if value is not None
        )
        if len(values) < size:
            self.forfeit(weight)
            return None
        return values

    # Comparing

    def expect(
        self,
        node: Work | Sequence[Work],
        name: Inline,
        right: Numbers,
        *,
        own: Sequence[Numbers] = (),
        mistakes: Mapping[str, Numbers] | None = None,
        why: Inline | Callable[[], Inline] = "",
        code: str = "arithmetic",
        weight: Weight = 1,
        also: Sequence[Work] = (),
        tell: Callable[[tuple[int, ...], Fraction, Fraction], Inline] | None = None,
    ) -> Numbers:
        """Compare a number, vector or matrix; returns it as written, with its gaps filled, to go on from.

        `own` holds what follows from the student's earlier answers: that is sound, though not right.
        `mistakes` maps a code to what that misconception would give; if one matches, it is the finding.
        Otherwise the wrong cells are one finding of `code`, and `why` gives the computation.
        It may be a function, which is called only then.
        The finding points at `also` too: other slots in which the slip may lie.
        `tell` words a wrong cell, from its position, what is written and what is due.
        A vector whose entries are scattered in the form is given as a list of slots.
        """
        cells = _cells(node, right, ())
        sound = list(zip(*(_flat(values) for values in (*own, right)), strict=True))
        values, wrong, carried, unread = [], [], [], 0
        for (cell, position, exact), accepted in zip(cells, sound, strict=True):
            written = self.read_number(cell, name, 0)
            unread += written is None
            value = accepted[0] if written is None else self.marker.meant(cell, written, accepted[::-1])
            values.append(value)
            if value not in accepted:
                wrong.append((cell, position, value, accepted[0]))
            elif written is not None and value is not exact and value != exact:
                carried.append(cell)
        each = ratio(weight, max(1, len(cells)))
        self.forfeit(product(each, unread))
        self.right(product(each, len(cells) - unread - len(wrong)) if cells else weight)
        if carried:
            self.carried(name, *carried)
        if wrong:
            known = next((key for key, replay in (mistakes or {}).items() if _flat(replay) == values), None)
            told = series((tell or _told)(at, value, due) for _, at, value, due in wrong[:MAX_CELLS_TOLD])
            cause = idea(known) if known else ""
            message = joined(
                (cause, say("marking.wrong", name=name, cells=told), why() if callable(why) else why)
            )
            self.wrong(
                known or code, message, *(cell for cell, *_ in wrong), *also, weight=product(each, len(wrong))
            )
        shaped: Numbers = _shaped(iter(values), right)
        return shaped

    def expect_choice(
        self,
        node: Work,
        name: Inline,
        choices: Mapping[str, Inline],
        right: str,
        *,
        own: Sequence[str] = (),
        code: str,
        why: Inline = "",
        weight: Weight = 1,
    ) -> str | None:
        """Compare a choice; `own` holds those that follow from the student's earlier answers."""
        chosen = self.read_choice(node, name, choices, weight)
        if chosen is not None:
            due = choices[own[0] if own else right]
            message = joined((say("marking.wrong-choice", name=name, written=choices[chosen], due=due), why))
            if (
                self.judge(chosen == right or chosen in own, code, message, node, weight=weight)
                and chosen != right
            ):
                self.carried(name, node)
        return chosen


def _unreadable(node: Work, name: Inline, reason: str | Phrase) -> Finding:
    if isinstance(reason, str):
        return unreadable(node, name, reason)
    message = say("unreadable.message", place=name, text=shorten(node.text), reason=reason)
    return Finding("unreadable", message, (node.path,))


def _cells(node: Any, shape: Any, position: tuple[int, ...]) -> list[tuple[Work, tuple[int, ...], Fraction]]:
    if not isinstance(shape, tuple | list):
        return [(node, position, shape)]
    return [cell for k, item in enumerate(shape) for cell in _cells(node[k], item, (*position, k + 1))]


def _flat(values: Any) -> list[Fraction]:
    return (
        [number for item in values for number in _flat(item)]
        if isinstance(values, tuple | list)
        else [values]
    )


def _shaped(values: Iterator[Fraction], shape: Any) -> Any:
    return (
        tuple([_shaped(values, item) for item in shape]) if isinstance(shape, tuple | list) else next(values)
    )


def _told(position: tuple[int, ...], written: Fraction, due: Fraction) -> Inline:
    key = ("marking.number", "marking.entry", "marking.cell")[len(position)]
    return say(key, **dict(zip(("row", "column"), position, strict=False)), written=written, due=due)
