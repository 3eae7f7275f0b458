"""The worked solution: each step, the table of them all, and in the plane the path."""

from dataclasses import dataclass, replace
from itertools import groupby

from exgen.document import maths
from exgen.document.blocks import (
    Array,
    Cell,
    Document,
    Formula,
    Heading,
    Mark,
    Paragraph,
    Table,
    Tone,
    column,
    formula,
    listing,
    paragraph,
)
from exgen.document.plane import region_figure
from exgen.document.style import Style
from exgen.kinds.row_basis import symbols
from exgen.kinds.row_basis.method import levels
from exgen.kinds.row_basis.rows import RowRun, RowStep, as_maximum, direction_of, in_rows, inverse_of
from exgen.lp.numbers import ZERO, Vector
from exgen.lp.problem import Sense, Status
from exgen.lp.region import Stretch
from exgen.simplex.rules import Rule
from exgen.text import Inline, Math, joined, say, series
from exgen.topics.bases.explain import row
from exgen.topics.narration.outcome import named_point

NONE = "–"


@dataclass(frozen=True)
class RowSolution:
    run: RowRun
    style: Style

    @property
    def _is_primal(self) -> bool:
        return self.run.method.is_primal

    def _told(self, key: str, **values: Inline) -> Inline:
        return symbols.told(self.run.method, self.style, key, **values)

    def in_full(self) -> Document:
        blocks = [*self._data()]
        for number, (step, made) in enumerate(zip(self.run.steps, self.run.trace.steps, strict=True), 1):
            blocks.append(Heading(say("row-basis.step", number=number), 3))
            blocks += [paragraph(say("row-basis.cycle"))] * (made.repeats is not None)
            blocks += [*self._basis(step), *self._choice(step, made.rule)]
        summary: Document = [Heading(say("row-basis.summary-heading"), 3), self._table()]
        return [*blocks, *summary, self._result(), *self._dual_optimum(), *self._path()]

    def briefly(self) -> Document:
        rule = Rule.DANTZIG if self.run.rule is Rule.DANTZIG else Rule.BLAND
        last = self.run.steps[-1]
        end = self._told("optimal") if last.first is None else self._told("dead-end", row=last.first + 1)
        cycles = any(step.repeats is not None for step in self.run.trace.steps)
        return [
            *(self._data() if as_maximum(self.run.problem) != self.run.problem else ()),
            paragraph(self._told(f"brief-{rule}"), say("row-basis.cycle") if cycles else ""),
            *map(self._numbers, self.run.steps),
            self._table(),
            paragraph(end),
            self._result(),
        ]

    def key(self) -> Inline:
        bases = joined((symbols.index_set(step.basis.columns) for step in self.run.steps), ", ")
        return joined((self._result().text, say("row-basis.key", bases=bases, count=len(self.run.steps))))

    def _data(self) -> Document:
        rows, is_minimum = as_maximum(self.run.problem), self.run.problem.sense is Sense.MIN
        return [
            paragraph(say("row-basis.data-min" if is_minimum else "row-basis.data")),
            formula(("c =", row(rows.objective)), ("A =", Array(rows.matrix)), ("b =", column(rows.rhs))),
        ]

    # One step

    def _basis(self, step: RowStep) -> Document:
        basis, y = step.basis, self.style.dual_letter
        return [
            formula(
                f"B = {symbols.index_set(basis.columns).tex}",
                ("A_B =", Array(tuple(map(basis.a, basis.columns)))),
                (f"{symbols.INVERSE} =", Array(inverse_of(basis))),
            ),
            formula(
                (f"x = {symbols.INVERSE} b_B =", column(step.x)),
                (f"{y}_B = c {symbols.INVERSE} =", row(basis.tableau.rhs)),
            ),
        ]

    def _choice(self, step: RowStep, rule: Rule) -> Document:
        tableau, first = step.basis.tableau, step.first
        others = [levels(tableau)[i] for i in tableau.nonbasic]
        slacks = say(
            "row-basis.slacks", rows=symbols.index_set(tableau.nonbasic), slacks=Math(maths.point(others))
        )
        opening = "" if self._is_primal or not others else slacks
        if first is None:
            return [paragraph(opening, self._told("optimal"))]
        negative = self.run.method.allowed(tableau, Rule.ANY)
        why = "only" if len(negative) == 1 else "deepest" if rule is Rule.DANTZIG else "lowest"
        chosen = self._told(why, rows=series(i + 1 for i in negative), row=first + 1)
        along = (
            Math(f"W^{{{first + 1}}} = {maths.point(direction_of(step.basis, first))}")
            if self._is_primal
            else ""
        )
        blocks: Document = [
            paragraph(opening, chosen, self._told("products", row=first + 1, direction=along))
        ]
        blocks += [self._ratios(step, first)] if step.products else []
        if step.second is None:
            return [*blocks, paragraph(self._told("dead-end", row=first + 1))]
        least = step.ratios[step.second]
        sentences = (
            self._told(
                "tie" if step.tied[1:] else "second",
                rows=series(i + 1 for i in step.tied),
                row=step.second + 1,
                ratio=least,
            ),
            "" if least else self._told("zero-step"),
            say("row-basis.new-basis", basis=symbols.index_set(step.next_rows)),
        )
        return [*blocks, paragraph(*sentences)]

    def _ratios(self, step: RowStep, first: int) -> Table:
        room, rows = levels(step.basis.tableau), list(step.products)
        ratios = (Cell(step.ratios.get(i, NONE), Mark.PIVOT if i == step.second else Mark.NONE) for i in rows)
        body: list[list[Inline | Cell]] = [
            [
                Math("b_i - A_i x" if self._is_primal else f"{self.style.dual_letter}_i"),
                *(room[i] for i in rows),
            ],
            [Math(symbols.product(self.run.method, first, "i")), *step.products.values()],
            [Math("r_i"), *ratios],
        ]
        return replace(listing([Math("i"), *(i + 1 for i in rows)], body), column_rules=(1,))

    def _numbers(self, step: RowStep) -> Formula:
        """What the table of steps leaves out."""
        basis, first, others = step.basis, step.first, self.style.nonbasic
        equations = [(f"{symbols.INVERSE} =", Array(inverse_of(basis)))]
        if not self._is_primal and (slacks := [basis.tableau.costs[i] for i in basis.tableau.nonbasic]):
            equations.append((f"b_{others} - A_{others} x =", row(tuple(slacks))))
        if self._is_primal and first is not None:
            equations.append((f"W^{{{first + 1}}} =", column(direction_of(basis, first))))
        if first is not None and step.products:
            name = f"A_{others} W^{{{first + 1}}}" if self._is_primal else f"A_{{{first + 1}}} W"
            equations.append((f"{name} =", row(tuple(step.products.values()))))
        return formula(f"B = {symbols.index_set(basis.columns).tex}", *equations)

    # The whole run

    def _table(self) -> Table:
        first, second = (Math("h" if key == "leave" else "k") for key in self.run.method.keys)
        header: list[Inline] = [
            say("row-basis.step-heading"),
            Math("B"),
            Math("x"),
            Math(self.style.dual_letter),
        ]
        lines: list[list[Inline]] = [
            [
                number,
                symbols.index_set(step.basis.columns),
                Math(maths.point(step.x)),
                Math(maths.point(step.basis.tableau.point())),
                NONE if step.first is None else step.first + 1,
                symbols.listed_ratios(step.ratios) if step.ratios else NONE,
                NONE if step.second is None else step.second + 1,
            ]
            for number, step in enumerate(self.run.steps, 1)
        ]
        return listing([*header, first, say("row-basis.name-ratios"), second], lines)

    def _result(self) -> Paragraph:
        outcome, sense = self.run.outcome, self.run.problem.sense
        if outcome.status is Status.INFEASIBLE:
            return Paragraph(say("outcome.infeasible"), Tone.RESULT)
        point, key = named_point(self.run.steps[-1].x), f"outcome.{outcome.status}-{sense}"
        return Paragraph(say(key, point=point, value=outcome.value), Tone.RESULT)

    def _dual_optimum(self) -> Document:
        if self.run.status is not Status.OPTIMAL:
            return []
        final, y = self.run.trace.final, Math(self.style.dual_letter)
        point = Math(maths.point(final.point()))
        return [paragraph(say("row-basis.dual-optimum", y=y, point=point, value=final.value))]

    def _path(self) -> Document:
        run, last = self.run, self.run.steps[-1]
        if len(last.x) != 2:
            return []
        visits: dict[Vector, list[str]] = {}
        for number, step in enumerate(run.steps, 1):
            visits.setdefault(step.x, []).append(f"P_{{{number}}}")
        is_ray = run.status is Status.UNBOUNDED and last.first is not None
        figure = region_figure(
            in_rows(run.problem),
            objective=run.status is not Status.INFEASIBLE,
            optimum=last.x if run.status is Status.OPTIMAL else None,
            path=[x for x, _ in groupby(step.x for step in run.steps)],
            names={x: " = ".join(names[:3]) for x, names in visits.items()},
            escape=Stretch(last.x, direction_of(last.basis, last.first or 0), ZERO) if is_ray else None,
        )
        end = "row-basis.path-empty" if run.status is Status.INFEASIBLE else f"plane.run-{run.status}"
        sentences = self._told("path"), say(end, last=Math(f"P_{{{len(run.steps)}}}")), say("plane.key")
        return [paragraph(*sentences), figure]
