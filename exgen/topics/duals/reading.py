"""Reads a student's dual out of the form, reporting what is blank or unreadable."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from exgen.document.work import Work
from exgen.grading.halfspaces import numbers_of
from exgen.grading.marker import Part
from exgen.lp.numbers import Vector
from exgen.lp.problem import FREE, Bounds, Constraint, Sense
from exgen.syntax.constraints import Numbering, names_a_variable
from exgen.text import Inline, say
from exgen.topics.duals.form import SIGNS
from exgen.topics.duals.pair import Pair
from exgen.topics.duals.rows import DualRegion, DualRow, region_of
from exgen.topics.programs.reader import ProgramReader


@dataclass(frozen=True, slots=True)
class DualParts:
    """The lines of the report that a dual takes."""

    sense: Part
    objective: Part
    numbers: Part
    relations: Part
    signs: Part


@dataclass
class TypedDual:
    """A student's dual, and the slots that it came from. None is what is blank or unreadable."""

    node: Work
    width: int
    """How many variables may be typed."""
    sense: Sense | None
    objective: Vector | None
    """Its coefficients, then its constant."""
    constraints: list[Constraint] = field(default_factory=list)
    slots: list[Work] = field(default_factory=list)
    """The slot of each constraint."""
    signs: dict[int, Bounds] = field(default_factory=dict)
    """Those that are not written as constraints."""
    common_sign: Bounds | None = None
    unread: list[Work] = field(default_factory=list)

    @property
    def lines(self) -> list[Vector]:
        return [*filter(None, [self.objective]), *map(numbers_of, self.constraints)]

    @property
    def unread_rows(self) -> int:
        return sum(not slot.path.startswith(self.node["signs"].path) for slot in self.unread)

    def region(self, size: int) -> DualRegion:
        """In `size` variables. Whoever writes the signs in a line says that a variable is free by silence."""
        region = region_of(self.constraints, [self.signs.get(i) for i in range(size)])
        has_slots = any(not slot.is_unused for slot in self.node["signs"].items())
        silence = FREE if any(region.signs) and not (has_slots or self.unread) else None
        return replace(region, signs=tuple(sign or self.common_sign or silence for sign in region.signs))

    def row_slots(self, row: DualRow) -> list[Work]:
        return [self.slots[position] for position in row.sources]

    def read(self, reader: ProgramReader, part: Part, slot: Work, name: Inline, advice: str) -> None:
        if (said := reader.constraints(part, slot, name, advice)) is None:
            self.unread.append(slot)
            return
        self.constraints += said.rows
        self.slots += [slot] * len(said.rows)
        self.signs = dict.fromkeys(said.free, FREE) | self.signs
        if self.common_sign in (None, FREE):
            self.common_sign = said.common_sign or self.common_sign


def read_dual(parts: DualParts, node: Work, pair: Pair) -> TypedDual:
    """Whoever forgets to transpose has the primal's variables, and a split equation gives one more."""
    size, equations = pair.dual.size, pair.equations
    numbering = Numbering(
        max(pair.primal.size, size + len(equations)), {i: size + k for k, i in enumerate(equations)}
    )
    dual = pair.dual.problem
    reader = ProgramReader(
        parts.sense.marker, numbering, [dual.objective, *map(numbers_of, dual.constraints)]
    )
    sense = reader.sense(parts.sense, node["sense"], say("dual.sense"), node["objective"])
    objective = reader.objective(parts.objective, node["objective"], say("dual.objective"))
    typed = TypedDual(
        node, numbering.size, sense, (*objective.costs, objective.constant) if objective else None
    )
    for slot in reader.used_slots(parts.numbers, node["constraints"]):
        typed.read(reader, parts.numbers, slot, say("dual.constraints"), "not-a-constraint")
    for slot in _sign_lines(typed, reader.used_slots(parts.signs, node["signs"]), pair.dual.letter):
        typed.read(reader, parts.signs, slot, say("dual.signs"), "not-a-choice")
    return typed


def _sign_lines(typed: TypedDual, slots: list[Work], letter: str) -> Iterator[Work]:
    """Takes the form's own options, and makes a line of any other sign: `∈ R+` becomes `y2 ∈ R+`."""
    for slot in slots:
        place = slot.path.rpartition(".")[2]
        if not place.isdecimal() or names_a_variable(slot.text):
            yield slot
        elif slot.text in SIGNS and int(place) < typed.width:
            typed.signs[int(place)] = SIGNS[slot.text]
        else:
            zero = " 0" if slot.text[-1] in "=≤≥⩽⩾>" else ""
            yield Work(f"{letter}{int(place) + 1} {slot.text}{zero}", slot.path)
