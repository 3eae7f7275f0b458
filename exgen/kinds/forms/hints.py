"""The next line of either form. Rows may be in any order, and in the standard form of either sign."""

from collections.abc import Iterator
from dataclasses import dataclass

from exgen.document import maths
from exgen.document.programs import written_out
from exgen.document.style import Style
from exgen.document.work import Work
from exgen.grading.halfspaces import at_most, halves
from exgen.grading.hints import LATER, agrees, first_open, taught
from exgen.grading.marks import Hint
from exgen.kinds.forms.explain import substitution
from exgen.kinds.forms.form import TITLES
from exgen.kinds.forms.reading import relation_given
from exgen.kinds.forms.rewrite import Rewriting, in_sense
from exgen.lp.numbers import ONE, ZERO, Vector, negated
from exgen.lp.problem import NONNEGATIVE, Constraint, Relation, Sense
from exgen.text import Inline, Math, joined, say, series

_TO_CANONICAL = {Relation.LE: "kept", Relation.GE: "turned", Relation.EQ: "split"}


def next_step(rewriting: Rewriting, style: Style, work: Work) -> Hint | None:
    work = work.without_dashes()
    forms = (WrittenForm(rewriting, work[path]) for path in TITLES)
    return first_open((hint for form in forms for hint in form.hints(style)), work)


def so_far(rewriting: Rewriting, work: Work) -> Work:
    """A blank cell is a zero, but not in a line that is right as far as it goes and lacks its end."""
    forms = (WrittenForm(rewriting, work[path]) for path in TITLES)
    return work.with_slots({slot.path: LATER for form in forms for slot in form.unfinished()})


@dataclass(frozen=True)
class WrittenForm:
    rewriting: Rewriting
    node: Work

    @property
    def is_standard(self) -> bool:
        return self.node.path == "standard"

    @property
    def size(self) -> int:
        return len(self.rewriting.columns)

    def unfinished(self) -> Iterator[Work]:
        cells, objective = self.node["c"], self.rewriting.objective
        if not cells.is_blank and any(
            agrees(cells.items(), each) for each in (objective, negated(objective))
        ):
            yield from (cells[j] for j, cost in enumerate(objective) if cost and cells[j].is_blank)
        yield from (self.node["b"][k] for k, _, _ in self._rows_under_way())

    def _due(self) -> list[tuple[int, Constraint]]:
        """What each row must say of the variables, with the number of its constraint."""
        rows = enumerate(self.rewriting.rows)
        return [(i, each) for i, row in rows for each in ([row] if self.is_standard else at_most(row))]

    def _meaning(self, i: int) -> Constraint:
        cells = [cell.peek() or ZERO for cell in self.node["a"][i].items()]
        slack = sum(cells[self.size :]) if self.is_standard else 1
        relation = relation_given(slack)
        return Constraint(
            (*cells, *[ZERO] * self.size)[: self.size], relation, self.node["b"][i].peek() or ZERO
        )

    def _missing(self) -> list[tuple[int, Constraint]]:
        sound = halves(*self.rewriting.rows)
        meanings = map(self._meaning, range(len(self.node["a"].items())))
        stated = halves(*(row for row in meanings if halves(row) <= sound))
        return [(i, row) for i, row in self._due() if not halves(row) <= stated]

    def _rows_under_way(self) -> Iterator[tuple[int, int, Constraint]]:
        """Those without a right-hand side that begin as a missing row does: position, constraint and row."""
        sound, signs = halves(*self.rewriting.rows), 1 + self.is_standard
        missing = [(i, each) for i, row in self._missing() for each in (row, row.negated())[:signs]]
        for k, cells in enumerate(self.node["a"].items()):
            is_whole = any(self._meaning(k).coefficients) and halves(self._meaning(k)) <= sound
            if not cells.is_blank and self.node["b"][k].is_blank and not is_whole:
                yield from [(k, i, row) for i, row in missing if agrees(cells.items(), row.coefficients)][:1]

    def hints(self, style: Style) -> Iterator[Hint]:
        stated, name = self.rewriting.signed.sense, TITLES[self.node.path]
        usual = style.sense_shown(stated, 2) if self.is_standard else stated
        how = say(
            "hints.forms.sense.kept" if usual is stated else "hints.forms.sense.turned",
            stated=say(f"dual.{stated}"),
            sense=say(f"dual.{usual}"),
        )
        yield taught("forms.sense", self.node["sense"], how=how, form=name)
        sense = next((each for each in Sense if each == self.node["sense"].text), usual)
        yield from self._costs(in_sense(self.rewriting.objective, stated, sense), sense is not stated)
        for k, i, row in self._rows_under_way():
            yield from self._row(k, i, row)
        for i, row in self._missing():
            k = max(len(self.node[key].filled()) for key in "ab")
            yield from self._row(k, i, row.negated() if self.is_standard and row.rhs < 0 else row)

    def _substitutions(self) -> Inline:
        bounds = self.rewriting.signed.bounds
        equations = [substitution(self.rewriting, j) for j, each in enumerate(bounds) if each != NONNEGATIVE]
        return say("hints.forms.substitute", equations=series(equations)) if equations else ""

    def _costs(self, costs: Vector, is_turned: bool) -> Iterator[Hint]:
        symbols = self.rewriting.symbols()
        turned = say("hints.forms.cost.turned") if is_turned else ""
        for j in (j for j, cost in enumerate(costs) if cost):
            objective = Math(maths.linear(costs, symbols))
            found = say(
                "hints.forms.cost.how", objective=objective, variable=Math(symbols[j]), value=costs[j]
            )
            how = joined((self._substitutions(), turned, found))
            yield taught(
                "forms.cost",
                self.node["c"][j],
                how=how,
                form=TITLES[self.node.path],
                variable=Math(symbols[j]),
            )

    def _row(self, k: int, i: int, row: Constraint) -> Iterator[Hint]:
        """The cells of the student's row `k`, which is to say `row`, from constraint `i`."""
        stated = self.rewriting.signed.constraints[i]
        if self.is_standard:
            key, written = "equation" if row.relation is Relation.EQ else "slack", self._as_equation(k, row)
        else:
            key, written = _TO_CANONICAL[stated.relation], row
        symbols = self.rewriting.symbols(len(written.coefficients) - self.size)
        how = joined((self._substitutions(), say("hints.forms.row", row=written_out(written, symbols))))
        cells = [self.node["a"][k][j] for j, a in enumerate(written.coefficients) if a]
        for cell in (*cells, self.node["b"][k]):
            yield taught(f"forms.{key}", cell, how=how, number=i + 1, constraint=written_out(stated))

    def _as_equation(self, k: int, row: Constraint) -> Constraint:
        """With the added variable that the row has already, or else the first that no row has."""
        rows = self.node["a"].items()
        users = {j: i for i, cells in enumerate(rows) for j, cell in enumerate(cells.items()) if cell.peek()}
        columns = range(self.size, self.size + len(rows) + 1)
        own = min((j for j in columns if users.get(j, k) == k), key=lambda j: j not in users)
        added = (*[ZERO] * (own - self.size), ONE * row.relation.slack_sign)
        return Constraint((*row.coefficients, *added), Relation.EQ, row.rhs)
