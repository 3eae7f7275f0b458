"""Tells the steps of the bounded-variable simplex: extended bases, three limits, three cases."""

from collections.abc import Sequence
from fractions import Fraction

from exgen.document import maths
from exgen.document.blocks import Bullets, Document, formula, paragraph
from exgen.document.tableaux import Margin
from exgen.simplex.rules import Rule
from exgen.simplex.tableau import Move, Tableau
from exgen.simplex.trace import Step
from exgen.text import Inline, Math, joined, say, series
from exgen.topics.narration.iteration import Narrator
from exgen.topics.narration.standard import objective_symbol


class BoundedNarrator(Narrator):
    def words(self, tableau: Tableau) -> dict[str, Inline]:
        letter = self.notation.style.nonbasic
        low, high = (r"\ge", r"\le")[:: self.notation.cost_sign(tableau.phase)]
        sets = {
            "lower": Math(f"{letter}^-"),
            "upper": Math(f"{letter}^+"),
            "on_lower": Math(low),
            "on_upper": Math(high),
        }
        return super().words(tableau) | sets

    def _sides(self, tableau: Tableau) -> tuple[str, str]:
        letter, symbol = self.notation.style.nonbasic, self.notation.symbol
        lower = maths.braces(symbol(j) for j in tableau.nonbasic if j not in tableau.at_upper)
        return f"{letter}^- = {lower}", f"{letter}^+ = {maths.braces(map(symbol, sorted(tableau.at_upper)))}"

    def tableau(self, tableau: Tableau, move: Move | None = None, beside: Sequence[Margin] = ()) -> Document:
        table = super().tableau(tableau, move, beside)
        return table if self.is_brief else [*table, formula(*self._sides(tableau))]

    def resting(self, tableau: Tableau) -> Inline:
        return (Math(self._sides(tableau)[1]), ".") if tableau.at_upper else ""

    def preamble(self, tableau: Tableau) -> Inline:
        return say("bounded.opening", **self.words(tableau))

    def test_met(self, tableau: Tableau) -> Inline:
        return joined((say("bounded.test-met", **self.words(tableau)), self._fixed(tableau)))

    def test_failed(self, tableau: Tableau) -> Inline:
        named = self.words(tableau) | {"variables": self.notation.variables(tableau.improving_columns())}
        failed = self.once(say("bounded.test-failed", **named), say("bounded.still-failed", **named))
        return joined((failed, self._fixed(tableau)))

    def _fixed(self, tableau: Tableau) -> Inline:
        fixed = [j for j in tableau.nonbasic if tableau.is_fixed(j) and tableau.gain(j) > 0]
        named = say("bounded.fixed", variables=self.notation.variables(fixed), count=len(fixed))
        return self.once(named) if fixed else ""

    def not_unbounded(self, tableau: Tableau) -> Inline:
        return ""

    def unbounded(self, tableau: Tableau, column: int) -> Inline:
        return say("bounded.unbounded", variable=self.notation.variable(column))

    def iteration(self, step: Step, move: Move) -> Document:
        tableau = step.tableau
        return [
            *self.tableau(tableau, move),
            paragraph(self.test_failed(tableau), self.entering(step, move)),
            self._limits(tableau, move.enter),
            paragraph(self.ratio_test(step, move)),
            *self.update(tableau, move),
            *self.degeneracy(tableau, move),
        ]

    def entering(self, step: Step, move: Move) -> Inline:
        tableau = step.tableau
        named = self.words(tableau) | {"variable": self.notation.variable(move.enter)}
        chosen: Inline = say("bounded.choose", **named)
        if len(tableau.improving_columns()) > 1:
            key = "bounded.choose-bland" if step.rule is Rule.BLAND else "bounded.choose-steepest"
            chosen = self.once(say(key, **named), chosen)
        key = "bounded.falls" if move.enter in tableau.at_upper else "bounded.rises"
        return joined((chosen, self.once(say(key, **named)), say("bounded.limits", **named)))

    def quotient(self, tableau: Tableau, move: Move) -> str:
        variable = tableau.leaving(move)
        if move.row is None:
            high, low = tableau.bound(variable, True), tableau.bound(variable, False)
            return f"{maths.number(high)} - {maths.factor(low)}" if low else maths.number(high)
        value, bound = tableau.rhs[move.row], tableau.bound(variable, move.to_upper)
        high, low = (bound, value) if move.to_upper else (value, bound)
        room = f"{high} - ({low})" if low < 0 else f"{high} - {low}" if low else str(high)
        return rf"\frac{{{room}}}{{{abs(tableau.rows[move.row][move.enter])}}}"

    def _limits(self, tableau: Tableau, column: int) -> Bullets:
        return Bullets(
            tuple(
                say(
                    f"bounded.limit-{_case(move)}",
                    variable=self.notation.variable(tableau.leaving(move)),
                    ratio=Math(self.ratio(tableau, move)),
                )
                for move in tableau.ratios(column)
            )
        )

    def _exchange(self, tableau: Tableau, move: Move) -> dict[str, Inline]:
        return {
            "enter": self.notation.variable(move.enter),
            "leave": self.notation.variable(tableau.leaving(move)),
            "side": self.words(tableau)["upper" if move.to_upper else "lower"],
        }

    def ratio_test(self, step: Step, move: Move) -> Inline:
        tableau = step.tableau
        least = tableau.ratios(move.enter)[move]
        key = "bounded.crosses" if move.row is None else "bounded.leaves"
        stays = self.once(say("bounded.no-pivot")) if move.row is None else ""
        return joined(
            (
                self.once(say("bounded.least-step", step=least), say("bounded.step", step=least)),
                self.tie(step, move),
                say(key, **self._exchange(tableau, move)),
                stays,
            )
        )

    def rule(self, step: Step) -> Inline:
        key = "bounded.brief-bland" if step.rule is Rule.BLAND else "bounded.brief-dantzig"
        return self.once(say(key, **self.words(step.tableau)))

    def summary(self, step: Step, move: Move) -> Inline:
        tableau = step.tableau
        return say(
            "bounded.brief-crosses" if move.row is None else "bounded.brief-leaves",
            moves=say("bounded.down" if move.enter in tableau.at_upper else "bounded.up"),
            step=Math(self.least_ratio(tableau, move)),
            **self._exchange(tableau, move),
        )

    def exception(self, tableau: Tableau) -> Inline:
        return self.once(say("bounded.values-follow")) if self.is_brief else ""

    def stay_at_bound(self, variables: list[int]) -> Inline:
        return say("bounded.degenerate", variables=self.notation.variables(variables), count=len(variables))

    def rectangle_example(self, tableau: Tableau, move: Move) -> Inline:
        return ""

    def update(self, tableau: Tableau, move: Move) -> Document:
        """The rows follow the pivot; the values follow the step."""
        after, symbol = tableau.apply(move), self.notation.symbol
        before, now = tableau.point(), after.point()
        step = abs(now[move.enter] - before[move.enter])
        rates = tableau.direction(move.enter)
        moved = [
            Math(f"{symbol(j)} = {_advanced(before[j], rates[j], step)}")
            for j in (move.enter, *tableau.basis)
            if rates[j]
        ]
        sign, name = self.notation.sense(tableau.phase).sign, objective_symbol(self.notation, tableau.phase)
        value = _advanced(sign * tableau.value, -sign * tableau.gain(move.enter), step)
        values = say("bounded.values", values=series(moved), objective=Math(f"{name} = {value}"))
        if move.row is None:
            return [paragraph(values)]
        return [paragraph(values, self.once(say("bounded.pivot-rest"))), *super().update(tableau, move)]


def _advanced(value: Fraction, rate: Fraction, step: Fraction) -> str:
    """A value after a step, with the working: `5 - 2 · 2 = 1`."""
    times = "" if abs(rate) == 1 else rf"{maths.number(abs(rate))} \cdot "
    change = f"{'-' if rate < 0 else '+'} {times}{maths.number(step)}"
    return f"{maths.number(value)} {change} = {maths.number(value + rate * step)}"


def _case(move: Move) -> str:
    return "own" if move.row is None else "upper" if move.to_upper else "lower"
