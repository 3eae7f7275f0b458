"""Marks typed constraints by the region that they describe."""

from dataclasses import dataclass
from fractions import Fraction

from exgen.document.programs import written_out
from exgen.document.text import Inline, Math, joined, say, series
from exgen.document.work import Work
from exgen.grading.halfspaces import distance, halves, implies, nearest_pairs, nonnegativity, related
from exgen.grading.marker import Part
from exgen.kinds.modelling.explain import as_told
from exgen.kinds.modelling.model import Model
from exgen.kinds.modelling.stories import Family
from exgen.lp.numbers import ONE, ZERO
from exgen.lp.problem import Constraint, Relation

HALF = Fraction(1, 2)


@dataclass(frozen=True, slots=True)
class Typed:
    node: Work
    row: Constraint


@dataclass(frozen=True, slots=True)
class ConstraintCheck:
    model: Model
    work: Work
    typed: list[Typed]
    unreadable: list[Work]
    """The lines that could not be read, each of which may hold a constraint that seems missing."""

    def mark(self, constraints: Part, signs: Part) -> None:
        due, nonnegative = self.model.problem.constraints, nonnegativity(self.model.size)
        intended = [*due, *nonnegative]
        sound = [each for each in self.typed if implies(intended, each.row)]
        lacking = _not_implied(intended, [each.row for each in sound])
        strays = [each for each in self.typed if each not in sound]
        on_signs = [each for each in strays if each.node.path == "signs" and _is_on_one_variable(each.row)]
        self._mark_signs(signs, [i - len(due) for i in lacking if i >= len(due)], on_signs)
        missing = [i for i in lacking if i < len(due)]
        if not all(halves(each.row) <= halves(*nonnegative) for each in self.typed):
            weak = [each for each in sound if self._is_attempt(each.row, missing)]
            self._mark_constraints(
                constraints, missing, [each for each in strays if each not in on_signs], weak
            )
        elif not self.unreadable:
            constraints.blanks.append("constraints")

    def _is_attempt(self, row: Constraint, missing: list[int]) -> bool:
        """Whether a constraint that is true of the region is a missing one, written too weakly."""
        due = self.model.problem.constraints
        if any(halves(row) == halves(other) for other in (*due, *nonnegativity(self.model.size))):
            return False
        return any(distance(due[i], row) <= 1 or self._known(i, row) for i in missing)

    def _mark_constraints(
        self, part: Part, missing: list[int], strays: list[Typed], weak: list[Typed]
    ) -> None:
        due, attempts = self.model.problem.constraints, [*strays, *weak]
        part.right(len(due) - len(missing))
        pairs = nearest_pairs([due[i] for i in missing], [each.row for each in attempts])
        excused = sum(node.path != "signs" for node in self.unreadable)
        charged: set[str] = set()
        for position, i in enumerate(missing):
            if position in pairs:
                self._mistaken(part, i, attempts[pairs[position]], charged)
            elif excused:
                excused -= 1
                part.forfeit()
            else:
                message = say("modelling.missing", **self._named(i))
                part.wrong("missing-constraint", message, self.work["constraints"])
        for k, each in enumerate(strays):
            if k not in pairs.values():
                message = say("modelling.extra", written=written_out(each.row, self.model.symbols))
                part.wrong("extra-constraint", message, each.node)

    def _mark_signs(self, part: Part, missing: list[int], strays: list[Typed]) -> None:
        node = self.work["signs"]
        if strays:
            written = series(written_out(each.row, self.model.symbols) for each in strays)
            part.wrong("nonnegativity", say("modelling.wrong-signs", written=written), node)
        elif missing and node in self.unreadable:
            part.forfeit()
        elif missing or not self.typed:
            variables = series(Math(self.model.symbols[j]) for j in missing or range(self.model.size))
            part.wrong("nonnegativity", say("modelling.no-signs", variables=variables), node)
        else:
            part.right()

    def _named(self, i: int) -> dict[str, Inline]:
        requirement = self.model.requirements()[i]
        return {"label": requirement.label, "due": as_told(requirement, self.model)}

    def _mistaken(self, part: Part, i: int, typed: Typed, charged: set[str]) -> None:
        due, row = self.model.problem.constraints[i], typed.row
        code = self._known(i, row) or "constraint-coefficient"
        if code in charged:
            part.right()
            part.carried(self._named(i)["label"], typed.node)
            return
        charged |= {code} & {"table-transposed", "share-not-of-total"}
        told = say("modelling.differs", written=written_out(row, self.model.symbols), **self._named(i))
        is_near = code == "constraint-relation" or (
            code == "constraint-coefficient" and distance(due, row) <= 1
        )
        part.wrong(
            code, joined((told, say(f"codes.{code}.idea"))), typed.node, share=HALF if is_near else ONE
        )

    def _known(self, i: int, row: Constraint) -> str | None:
        """The misconception that turns constraint `i` into `row`, if there is one."""
        return next((code for code, replay in self._replays(i) if halves(replay) == halves(row)), None)

    def _replays(self, i: int) -> list[tuple[str, Constraint]]:
        model, due = self.model, self.model.problem.constraints[i]
        replays = [
            (
                "constraint-relation" if Relation.EQ in (due.relation, other) else "constraint-direction",
                related(due, other),
            )
            for other in Relation
            if other is not due.relation
        ]
        family, is_in_table = model.story.family, i < model.table_rows
        if not is_in_table and not due.rhs:
            multiple = -min(due.coefficients)
            swapped = tuple(multiple if a > 0 else -ONE if a else ZERO for a in due.coefficients)
            replays.append(("ratio-inverted", Constraint(swapped, due.relation, ZERO)))
        elif is_in_table and family is Family.BLENDING:
            limit = model.percentages[i]
            replays += [
                ("share-not-of-total", Constraint(model.contents(i), due.relation, scale * limit))
                for scale in (1, 100)
            ]
        elif is_in_table and family is not Family.TRANSPORT and model.table_rows == model.size:
            down = tuple(row.coefficients[i] for row in model.table)
            replays.append(("table-transposed", Constraint(down, due.relation, due.rhs)))
        return replays


def _not_implied(intended: list[Constraint], sound: list[Constraint]) -> list[int]:
    """The positions of what must be added to `sound` to get the intended region, with nothing to spare."""
    kept = dict(enumerate(intended))
    for i, row in enumerate(intended):
        if implies([*sound, *(other for k, other in kept.items() if k != i)], row):
            del kept[i]
    return list(kept)


def _is_on_one_variable(row: Constraint) -> bool:
    return sum(map(bool, row.coefficients)) == 1
