"""Judges the choices of the dual simplex."""

from exgen.document import maths
from exgen.grading.hints import taught
from exgen.grading.marks import Hint, Verdict
from exgen.grading.path.judge import MethodJudge
from exgen.grading.path.primal import PrimalJudge
from exgen.lp.problem import Status
from exgen.simplex.dual import (
    DUAL,
    dual_ratios,
    entering_columns,
    impossible_rows,
    leaving_rows,
    negative_rows,
)
from exgen.simplex.rules import Rule
from exgen.simplex.tableau import Move, Tableau
from exgen.text import Inline, Math, say


def least_ratio(tableau: Tableau, row: int) -> Math:
    """In absolute values, which are the same in every style."""
    ratios = dual_ratios(tableau, row)
    listed = r",\ ".join(maths.quotient(abs(tableau.costs[j]), -tableau.rows[row][j]) for j in ratios)
    return Math(rf"\min\left\{{{listed}\right\}} = {maths.number(min(map(abs, ratios.values())))}")


class DualJudge(MethodJudge):
    method = DUAL

    def start(self, tableau: Tableau) -> None:
        """The statement fixes the first basis, so only its cells can be wrong."""

    def stray_basis(self) -> Verdict:
        return Verdict("cannot-follow", say("dual-simplex.lost-basis"))

    def move(self, tableau: Tableau, move: Move, rule: Rule) -> Verdict | None:
        row = move.row
        if row is None or move.enter in tableau.basis:
            return None
        if tableau.is_feasible() or (
            move.enter in tableau.improving_columns() and move in tableau.legal_moves()
        ):
            # Either the work is over, or a primal pivot mends the costs that an earlier mistake spoilt.
            return PrimalJudge(self.notation).move(tableau, move, Rule.ANY)
        if tableau.rhs[row] >= 0:
            return self._wrong_leaving(tableau, row)
        return (
            self._entering(tableau, row, move.enter)
            or self._leaving_rule(tableau, row, rule)
            or self._entering_rule(tableau, row, move.enter, rule)
        )

    def half_move(self, tableau: Tableau, enter: int | None, leave: int | None, rule: Rule) -> Verdict | None:
        if leave not in tableau.basis or tableau.is_feasible():
            return None
        row = tableau.basis.index(leave)
        if tableau.rhs[row] >= 0:
            return self._wrong_leaving(tableau, row)
        return None if row in impossible_rows(tableau) else self._leaving_rule(tableau, row, rule)

    def _wrong_leaving(self, tableau: Tableau, row: int) -> Verdict:
        better = [tableau.basis[i] for i in negative_rows(tableau)]
        told = say(
            "dual-simplex.wrong-leaving",
            variable=self._basic(tableau, row),
            value=tableau.rhs[row],
            better=self.notation.variables(better),
            count=len(better),
        )
        return Verdict("dual-wrong-leaving", told)

    def _entering(self, tableau: Tableau, row: int, enter: int) -> Verdict | None:
        if enter in entering_columns(tableau, row):
            return None
        if not (ratios := dual_ratios(tableau, row)):
            return self._missed_infeasible(tableau, row)
        facts: dict[str, Inline] = {
            "variable": self._basic(tableau, row),
            "chosen": self.notation.variable(enter),
            "due": self.notation.variable(entering_columns(tableau, row)[0]),
            "ratios": least_ratio(tableau, row),
        }
        if enter not in ratios:
            told = say("dual-simplex.not-negative", pivot=tableau.rows[row][enter], **facts)
            return Verdict("dual-pivot-not-negative", told)
        # After a slip has spoilt the sign of a cost, its column may be taken, passed over or read by size.
        least_usable = min((ratio for ratio in ratios.values() if ratio >= 0), default=None)
        if ratios[enter] in (min(ratios.values(), key=abs), least_usable):
            return None
        return Verdict(
            "dual-ratio-not-minimum", say("dual-simplex.not-minimum", ratio=abs(ratios[enter]), **facts)
        )

    def _leaving_rule(self, tableau: Tableau, row: int, rule: Rule) -> Verdict | None:
        if row in (allowed := leaving_rows(rule, tableau)):
            return None
        chosen, due = self._basic(tableau, row), self._basic(tableau, allowed[0])
        return Verdict("rule-not-followed", say(f"dual-simplex.not-{rule}-leaves", variable=chosen, due=due))

    def _entering_rule(self, tableau: Tableau, row: int, enter: int, rule: Rule) -> Verdict | None:
        if rule is not Rule.BLAND:
            return None
        due, *tied = entering_columns(tableau, row)
        if enter not in tied:
            return None
        name = self.notation.variable
        return Verdict(
            "rule-not-followed", say("dual-simplex.not-bland-enters", variable=name(enter), due=name(due))
        )

    def _missed_infeasible(self, tableau: Tableau, row: int) -> Verdict:
        told = say(
            "dual-simplex.missed-infeasible", variable=self._basic(tableau, row), value=tableau.rhs[row]
        )
        return Verdict("dual-missed-infeasible", told)

    def _basic(self, tableau: Tableau, row: int) -> Math:
        return self.notation.variable(tableau.basis[row])

    def objection(self, last: Tableau, claim: Status, truth: Status) -> Verdict:
        if rows := impossible_rows(last):
            return self._missed_infeasible(last, rows[0])
        if claim is Status.UNBOUNDED:
            return Verdict("false-unbounded", say("dual-simplex.false-unbounded"))
        if not (rows := negative_rows(last)):
            return Verdict("dual-false-infeasible", say("dual-simplex.feasible-after-all"))
        variable, value = self._basic(last, rows[0]), last.rhs[rows[0]]
        if claim is Status.INFEASIBLE and truth is not Status.INFEASIBLE:
            return Verdict("dual-false-infeasible", say("dual-simplex.false-infeasible", variable=variable))
        return Verdict("stopped-early", say("dual-simplex.stopped-early", variable=variable, value=value))

    def first_hint(self, opening: Tableau) -> Hint:
        row = max(negative_rows(opening), default=0)
        return taught(
            "dual-open",
            basis=self.notation.variables(opening.basis),
            variable=self._basic(opening, row),
            equation=self.notation.equation(opening, row),
        )

    def hint(self, tableau: Tableau, rule: Rule) -> Hint:
        if tableau.is_feasible():
            primal = PrimalJudge(self.notation).hint(tableau, rule)
            return taught("dual-end") if tableau.is_dual_feasible() else primal
        _, move = DUAL.decide(tableau, rule, self.notation.style.ties)
        row = move.row if move and move.row is not None else impossible_rows(tableau)[0]
        return self._in_row("dual-pivot", tableau, row)

    def second_hint(self, tableau: Tableau, enter: int | None, leave: int | None, rule: Rule) -> Hint | None:
        if leave is None:
            rows = [i for i in leaving_rows(rule, tableau) if entering_columns(tableau, i)[:1] == [enter]]
        else:
            rows = [i for i in negative_rows(tableau) if tableau.basis[i] == leave and enter is None]
        return (
            self._in_row("dual-pivot" if leave is None else "dual-entering", tableau, rows[0])
            if rows
            else None
        )

    def _in_row(self, key: str, tableau: Tableau, row: int) -> Hint:
        leaving = self._basic(tableau, row)
        if not (columns := entering_columns(tableau, row)):
            return taught("dual-dead-end", how=self._missed_infeasible(tableau, row).message, leaving=leaving)
        entering = self.notation.variable(columns[0])
        return taught(key, leaving=leaving, ratios=least_ratio(tableau, row), variable=entering)
