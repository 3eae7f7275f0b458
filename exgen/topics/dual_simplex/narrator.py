"""Explains one dual iteration. The update of the tableau is told as in the primal method."""

from exgen.document.blocks import Document, paragraph
from exgen.grading.path.dual import least_ratio
from exgen.simplex.dual import deepest_rows, dual_ratios, entering_columns, impossible_rows, negative_rows
from exgen.simplex.rules import Rule, Ties
from exgen.simplex.tableau import Move, Tableau
from exgen.simplex.trace import Step
from exgen.text import Inline, joined, say
from exgen.topics.narration.iteration import Narrator, remark


class DualNarrator(Narrator):
    def iteration(self, step: Step, move: Move) -> Document:
        tableau = step.tableau
        is_stalled = not tableau.costs[move.enter]
        return [
            *self.tableau(tableau, move),
            paragraph(self.test_failed(tableau), self.leaving(step, move), self.entering(step, move)),
            *self.update(tableau, move),
            *remark(self.once(say("dual-simplex.zero-step")) if is_stalled else ""),
        ]

    def test_failed(self, tableau: Tableau) -> Inline:
        negative = [tableau.basis[i] for i in negative_rows(tableau)]
        named: dict[str, Inline] = {"variables": self.notation.variables(negative), "count": len(negative)}
        return self.once(say("dual-simplex.not-feasible", **named), say("dual-simplex.negative", **named))

    def test_met(self, tableau: Tableau) -> Inline:
        return say("dual-simplex.test-met", **self.words(tableau))

    def stop(self, step: Step) -> Inline:
        final, notation = step.tableau, self.notation
        if final.is_feasible():
            return self.test_met(final)
        row = impossible_rows(final)[0]
        variable = notation.variable(final.basis[row])
        return say("dual-simplex.impossible-row", variable=variable, equation=notation.equation(final, row))

    def leaving(self, step: Step, move: Move) -> Inline:
        tableau = step.tableau
        variable = self.notation.variable(tableau.leaving(move))
        leaves = say("dual-simplex.leaves", variable=variable)
        if len(negative_rows(tableau)) == 1:
            return leaves
        case = "bland" if step.rule is Rule.BLAND else "tied" if len(deepest_rows(tableau)) > 1 else "deepest"
        return self.once(say(f"dual-simplex.leaves-{case}", variable=variable), leaves)

    def _ratios(self, tableau: Tableau, move: Move) -> dict[str, Inline]:
        assert move.row is not None
        candidates = list(dual_ratios(tableau, move.row))
        return self.words(tableau) | {
            "variables": self.notation.variables(candidates),
            "count": len(candidates),
            "ratios": least_ratio(tableau, move.row),
        }

    def entering(self, step: Step, move: Move) -> Inline:
        tableau, row = step.tableau, move.row
        assert row is not None
        ratios = self._ratios(tableau, move)
        test: Inline = say("dual-simplex.ratios", **ratios)
        variable, pivot = self.notation.variable(move.enter), tableau.rows[row][move.enter]
        return joined(
            (
                test if ratios["count"] == 1 else self.once(say("dual-simplex.ratio-test", **ratios), test),
                self.tie_break(entering_columns(tableau, row), Ties.LOWEST_INDEX),
                say("dual-simplex.enters", variable=variable, pivot=pivot),
            )
        )

    def rule(self, step: Step) -> Inline:
        key = "dual-simplex.brief-bland" if step.rule is Rule.BLAND else "dual-simplex.brief-dantzig"
        return self.once(say(key, **self.words(step.tableau)))

    def summary(self, step: Step, move: Move) -> Inline:
        enter, leave = map(self.notation.variable, (move.enter, step.tableau.leaving(move)))
        return say("dual-simplex.brief-pivot", enter=enter, leave=leave, **self._ratios(step.tableau, move))
