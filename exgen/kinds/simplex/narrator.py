"""Explains the big-M method where it differs from the ordinary simplex."""

from dataclasses import replace

from exgen.document import maths
from exgen.simplex.big_m import M, idle_rays, without_rays
from exgen.simplex.tableau import Move, Tableau
from exgen.simplex.trace import Action, Step
from exgen.text import Inline, Math, joined, say, series
from exgen.topics.narration.iteration import Narrator
from exgen.topics.narration.standard import artificial_rows


class BigMNarrator(Narrator):
    def preamble(self, tableau: Tableau) -> Inline:
        return say("big-m.order") if tableau.artificials else ""

    def opening(self, tableau: Tableau, given: bool) -> Inline:
        if not tableau.artificials:
            return say("big-m.not-needed", basis=self.basis(tableau))
        cost = self.notation.number(self.notation.sense().sign * M)
        return say("big-m.brief", cost=cost, **artificial_rows(self.notation, tableau))

    def not_unbounded(self, tableau: Tableau) -> Inline:
        return self._rays(tableau) or super().not_unbounded(tableau)

    def _rays(self, tableau: Tableau) -> Inline:
        rays = idle_rays(tableau)
        return say("big-m.rays", variables=self.notation.variables(rays), count=len(rays)) if rays else ""

    def entering(self, step: Step, move: Move) -> Inline:
        return super().entering(replace(step, tableau=without_rays(step.tableau)), move)

    def summary(self, step: Step, move: Move) -> Inline:
        return joined((self._rays(step.tableau), super().summary(step, move)))

    def rectangle_example(self, tableau: Tableau, move: Move) -> Inline:
        has_m = any(map(self.notation.has_m, (tableau.value, tableau.costs[move.enter])))
        return self.once(say("big-m.two-parts")) if has_m else super().rectangle_example(tableau, move)

    def stop(self, step: Step) -> Inline:
        tableau = step.tableau
        basic = {j: b for j, b in zip(tableau.basis, tableau.rhs, strict=True) if j >= tableau.width}
        if step.action is Action.INFEASIBLE:
            positive = [Math(f"{self.notation.symbol(j)} = {maths.number(b)}") for j, b in basic.items() if b]
            test = (
                joined((self._rays(tableau), say("big-m.no-other")))
                if idle_rays(tableau)
                else self.test_met(tableau)
            )
            return joined((test, say("big-m.stays-positive", values=series(positive), count=len(positive))))
        if basic:
            feasible = say(
                "big-m.basic-at-zero", variables=self.notation.variables(list(basic)), count=len(basic)
            )
        else:
            feasible = say("big-m.all-out", count=tableau.artificials)
        return joined((super().stop(step), feasible if tableau.artificials else ""))
