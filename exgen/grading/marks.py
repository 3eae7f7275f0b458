"""The result of marking one exercise."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from msgspec import Struct

from exgen.document.blocks import Document, Mark
from exgen.document.work import Work
from exgen.lp.numbers import Vector, total
from exgen.lp.problem import Problem
from exgen.simplex.tableau import Tableau
from exgen.text import Inline


@dataclass(frozen=True, slots=True)
class CellName:
    """`row` is the variable basic in it, or `costs`; `column` is a variable, or `rhs`."""

    row: str
    column: str


@dataclass(frozen=True, slots=True)
class Finding:
    """Something to tell the student. `fields` are the paths of the slots that it is about."""

    code: str
    message: Inline
    fields: tuple[str, ...] = ()
    tableau: int | None = None
    cells: tuple[CellName, ...] = ()

    @classmethod
    def at(cls, code: str, message: Inline, *nodes: Work) -> "Finding":
        return cls(code, message, tuple(node.path for node in nodes))


class Verdict(NamedTuple):
    """A mistake that is not yet placed in the work."""

    code: str
    message: Inline


@dataclass(frozen=True, slots=True)
class Share:
    """One line of the sum: a step's part of the whole mark, and how much of that was earned."""

    label: Inline
    available: Fraction
    earned: Fraction


class Results(Struct, frozen=True):
    """What a student's work comes to, slips included, where it can be followed. Later parts go on from it."""

    problem: Problem | None = None
    """As they modelled or rewrote it."""
    tableau: Tableau | None = None
    """The one at which they stopped."""
    point: Vector | None = None
    dual: Work | None = None


@dataclass(frozen=True, slots=True)
class Marks:
    shares: tuple[Share, ...]
    findings: tuple[Finding, ...] = ()
    """What cost marks, one entry per mistake."""
    consequences: tuple[Finding, ...] = ()
    """What is wrong only because of an earlier mistake, at no cost."""
    remarks: tuple[Finding, ...] = ()
    flags: tuple[Finding, ...] = ()
    """What a teacher should look at: it could not be read or followed."""
    draw: Callable[[Mapping[str, Mark]], Document] | None = field(default=None, compare=False)
    """Builds the student's tableaux with the marks given by slot, in place of the form's repeated part."""
    results: Results = field(default=Results(), compare=False, repr=False)

    @property
    def score(self) -> Fraction:
        return total([share.earned for share in self.shares])

    @property
    def shown(self) -> Callable[[], Document] | None:
        """Builds the student's tableaux with these findings marked."""
        return partial(self.draw, self.marked_fields()) if self.draw else None

    def marked_fields(self) -> dict[str, Mark]:
        notes = (
            (Mark.CARRIED, self.consequences),
            (Mark.UNREADABLE, self.flags),
            (Mark.WRONG, self.findings),
        )
        return {path: mark for mark, findings in notes for finding in findings for path in finding.fields}


@dataclass(frozen=True, slots=True)
class Hint:
    """Help in three stages, each giving away more."""

    idea: Inline
    place: Inline
    computation: Inline
    fields: tuple[str, ...] = ()
    """The paths of the slots that it is about, or of their step."""
