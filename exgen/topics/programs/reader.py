"""Reads objectives and constraints, with the problem's data to settle what a decimal stands for."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import TypeVar

from exgen.document.forms import SENSES
from exgen.document.work import Work
from exgen.errors import InputError
from exgen.grading.halfspaces import numbers_of
from exgen.grading.marker import Marker, Part
from exgen.grading.marks import Finding
from exgen.grading.score import SIMPLE_DENOMINATOR, Scoresheet
from exgen.lp.numbers import Vector
from exgen.lp.problem import Sense
from exgen.lp.vectors import is_integer
from exgen.syntax.constraints import (
    Numbering,
    TypedConstraints,
    TypedObjective,
    parse_constraints,
    parse_objective,
)
from exgen.syntax.numbers import parse_number
from exgen.text import Inline, Phrase, say

Typed = TypeVar("Typed", TypedObjective, TypedConstraints)

MAX_SLOTS = 200

_DECIMAL = re.compile(r"(?<![\w.])(?<!\d,)\d{1,9}[.,]\d{2,9}(?![\d.]|,\d)")
_THOUSANDS = re.compile(r"(?<![\w.])(?<!\d,)[1-9]\d{0,2}[.,]\d{3}(?![\d.]|,\d)")
# With a space, an apostrophe or several groups, no decimal can be meant.
_SURELY_THOUSANDS = re.compile(
    r"(?<![\w.,])[1-9]\d{0,2}(?:(?:[.,]\d{3}){2,}|(?:[ \u00a0\u2009\u202f'’]\d{3})+)(?![\d/])"
)


@dataclass(frozen=True)
class ProgramReader:
    """Reads slots for the parts of a report, and reports what is blank, unreadable or in doubt."""

    marker: Marker
    numbering: Numbering
    data: Sequence[Vector]
    """The numbers of each line that a right answer may have."""

    def objective(self, part: Part, node: Work, name: Inline, weight: int = 1) -> TypedObjective | None:
        return self._read(part, node, name, parse_objective, "not-an-expression", weight)

    def sense(self, part: Part, node: Work, name: Inline, objective: Work) -> Sense | None:
        """From its own slot, or else from the objective's."""
        typed = self._parsed(parse_objective, objective.text) if node.is_blank else None
        if typed and typed.sense:
            return typed.sense
        chosen = part.read_choice(node, name, SENSES)
        return Sense(chosen) if chosen else None

    def constraints(self, part: Part, node: Work, name: Inline, advice: str) -> TypedConstraints | None:
        said = self._read(part, node, name, parse_constraints, advice, 0)
        if said and said.is_strict:
            part.remark("strict-inequality", say("program.strict", place=name), node)
        return said

    def used_slots(self, part: Part, node: Work) -> list[Work]:
        """The slots of a list that hold something; the whole list may be typed in one."""
        slots = [slot for slot in node.items() or [node] if not slot.is_unused]
        if len(slots) > MAX_SLOTS:
            self.marker.flags.append(Finding.at("unreadable", say("program.too-many", limit=MAX_SLOTS), node))
            part.forfeit()
        return slots[:MAX_SLOTS]

    def numbers(self, node: Work, name: Inline) -> Work:
        """Slots of numbers without their thousands separators; a flag if the data do not settle one."""
        if isinstance(node.value, dict):
            return replace(node, value={key: self.numbers(node[key], name).value for key in node.value})
        if not isinstance(node.value, str):
            return replace(node, value=[self.numbers(item, name).value for item in node.items()] or None)
        if len(node.value) < len("1.000"):
            return node
        text = _THOUSANDS.sub(lambda found: self._ungrouped(found[0]), _surely_ungrouped(node.text))
        if doubt := self._doubt(self._meant(Scoresheet(self.marker.rubric), Work(text), self._sizes)):
            self.marker.flags.append(Finding.at("unreadable", (name, ": ", doubt), node))
        return Work(text, node.path)

    def line(self, cells: Sequence[Work], written: Vector) -> Vector:
        """What the numbers of one line stand for, if some are rounded."""
        if is_integer(written):
            return written
        signed = [*self._sizes, *(-a for a in self._sizes)]
        values = tuple(self.marker.meant(cell, a, signed) for cell, a in zip(cells, written, strict=True))
        simple = [a.limit_denominator(SIMPLE_DENOMINATOR) for a in values]
        if self._is_due(values) or not self._is_due(simple):
            return values
        return tuple(self.marker.meant(*each) for each in zip(cells, values, zip(simple), strict=True))

    def _read(
        self,
        part: Part,
        node: Work,
        name: Inline,
        parse: Callable[[str, Numbering], Typed],
        advice: str,
        weight: int,
    ) -> Typed | None:
        text = _surely_ungrouped(node.text)
        if _DECIMAL.search(text):
            text = self._meant(self.marker, Work(text, node.path), self._sizes)
            if fitting := self._fitting(Work(text, node.path), parse):
                return fitting
        if doubt := self._doubt(text):
            return part.read(node, name, lambda _: None, doubt, weight)
        return part.read(node, name, lambda _: parse(text, self.numbering), advice, weight)

    def _fitting(self, node: Work, parse: Callable[[str, Numbering], Typed]) -> Typed | None:
        """A number that is not in the data is settled if its line becomes a multiple of a due one."""
        for text in (node.text, _THOUSANDS.sub(lambda found: _digits(found[0]), node.text)):
            if self._fits(typed := self._parsed(parse, text)):
                return typed
        if self._fits(self._parsed(parse, self._meant(Scoresheet(self.marker.rubric), node))):
            return self._parsed(parse, self._meant(self.marker, node))
        return None

    def _parsed(self, parse: Callable[[str, Numbering], Typed], text: str) -> Typed | None:
        try:
            return parse(text, self.numbering)
        except InputError:
            return None

    def _fits(self, typed: TypedObjective | TypedConstraints | None) -> bool:
        if typed is None:
            return False
        lines = [typed.costs] if isinstance(typed, TypedObjective) else map(numbers_of, typed.rows)
        return all(map(self._is_due, lines))

    def _is_due(self, line: Sequence[Fraction]) -> bool:
        """Whether it is a multiple of a line of the data, or a sign."""
        return _proportions(line) in self._due_proportions

    @cached_property
    def _due_proportions(self) -> list[set[Fraction]]:
        return [*map(_proportions, self.data), {Fraction(1)}]

    def _meant(self, sheet: Scoresheet, node: Work, likely: Sequence[Fraction] = ()) -> str:
        """The text, with the number that each decimal stands for: one of `likely`, or else a simple one."""

        def exact(found: re.Match[str]) -> str:
            written = parse_number(found[0])
            simple = [written.limit_denominator(SIMPLE_DENOMINATOR)]
            value = sheet.meant(replace(node, value=found[0]), written, likely or simple)
            return found[0] if value == written else str(value) if value.denominator == 1 else f"({value})"

        return _DECIMAL.sub(exact, node.text)

    def _ungrouped(self, text: str) -> str:
        is_settled = parse_number(text) not in self._sizes and int(_digits(text)) in self._sizes
        return _digits(text) if is_settled else text

    def _doubt(self, text: str) -> Phrase | None:
        """`1.125` is a decimal among small numbers, but nobody needs the last zero of `1.120`."""
        largest = max(self._sizes, default=0)
        for typed in _THOUSANDS.findall(text):
            if parse_number(typed) not in self._sizes and largest >= (100 if typed[-1] == "0" else 1000):
                return say("program.thousands", text=typed, whole=_digits(typed), decimal=parse_number(typed))
        return None

    @cached_property
    def _sizes(self) -> list[Fraction]:
        return sorted({abs(a) for line in self.data for a in line})


def _digits(text: str) -> str:
    return re.sub(r"\D", "", text)


def _surely_ungrouped(text: str) -> str:
    return _SURELY_THOUSANDS.sub(lambda found: _digits(found[0]), text)


def _proportions(line: Sequence[Fraction]) -> set[Fraction]:
    """What is left of a line whatever its scale, its signs and the order of its variables."""
    largest = max(map(abs, line))
    return {abs(a) / largest for a in line if a}
