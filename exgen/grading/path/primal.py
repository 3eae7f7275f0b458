"""Judges the choices of the primal simplex: in two phases, with bounds, or with big M."""

from dataclasses import replace

from exgen.document import maths
from exgen.grading.marks import Hint, Verdict
from exgen.grading.mistakes import idea
from exgen.grading.path import hints
from exgen.grading.path.judge import MethodJudge
from exgen.lp.problem import Status
from exgen.simplex.big_m import BIG_M, apart, idle_rays, without_rays
from exgen.simplex.method import Method
from exgen.simplex.one_artificial import special_pivots
from exgen.simplex.primal import (
    PRIMAL,
    drives_out,
    has_positive_artificial,
    has_reached_zero,
    improving,
    is_time_to_drive_out,
    unbounded,
)
from exgen.simplex.rules import Rule, entering_under, leaving_under
from exgen.simplex.tableau import Move, Tableau
from exgen.text import Inline, Math, joined, say


def explores_optimum(tableau: Tableau, move: Move) -> bool:
    """A pivot on a zero reduced cost at the optimum shows another optimal point."""
    is_idle = not tableau.costs[move.enter] and not improving(tableau)
    return is_idle and move in tableau.blocking_moves(move.enter)


def leaving_phase_one(tableau: Tableau) -> Verdict | None:
    if has_reached_zero(tableau):
        return None
    if improving(tableau):
        return Verdict("stopped-early", say("choice.phase-one-unfinished", value=tableau.value))
    return Verdict("missed-infeasible", say("choice.missed-infeasible", value=tableau.value))


class PrimalJudge(MethodJudge):
    @property
    def method(self) -> Method:
        return PRIMAL

    def start(self, tableau: Tableau) -> Verdict | None:
        is_right = tableau.is_feasible() or special_pivots(tableau)
        return None if is_right else Verdict("setup", say("steps.infeasible-start"))

    def stray_basis(self) -> Verdict:
        return Verdict("cannot-follow", say("steps.infeasible-jump"))

    def first_hint(self, opening: Tableau) -> Hint:
        return hints.opening(opening, self.notation)

    def hint(self, tableau: Tableau, rule: Rule) -> Hint:
        return hints.primal_step(tableau, rule, self.notation)

    def second_hint(self, tableau: Tableau, enter: int | None, leave: int | None, rule: Rule) -> Hint | None:
        if enter is None:
            moves = (move for move in tableau.legal_moves() if tableau.leaving(move) == leave)
            enter = next((move.enter for move in moves if not self.move(tableau, move, rule)), None)
            return None if enter is None else hints.entering(tableau, rule, self.notation, enter)
        is_begun = enter in improving(tableau) and leave is None
        return hints.leaving(tableau, enter, rule, self.notation) if is_begun else None

    # Moves

    def move(self, tableau: Tableau, move: Move, rule: Rule) -> Verdict | None:
        if special := special_pivots(tableau):
            return None if move in special else self._not_the_special_pivot(tableau, special[0])
        if (
            move.enter in tableau.basis
            or self._drives_out(tableau, move, rule)
            or _mends_the_basis(tableau, move)
        ):
            return None
        return (
            self._entering(tableau, move.enter)
            or self._leaving(tableau, move)
            or self._entering_rule(tableau, move.enter, rule)
            or self._leaving_rule(tableau, move, rule)
        )

    def half_move(self, tableau: Tableau, enter: int | None, leave: int | None, rule: Rule) -> Verdict | None:
        if special := special_pivots(tableau):
            return (
                None if enter in (None, tableau.width) else self._not_the_special_pivot(tableau, special[0])
            )
        if enter is None or enter in (*tableau.basis, *unbounded(tableau)):
            return None
        if any(self._drives_out(tableau, Move(enter, i), rule) for i in range(len(tableau.rows))):
            return None
        return self._entering(tableau, enter) or self._entering_rule(tableau, enter, rule)

    def _not_the_special_pivot(self, tableau: Tableau, due: Move) -> Verdict:
        enter, leave = map(self.notation.variable, (due.enter, tableau.leaving(due)))
        return Verdict("ratio-not-minimum", say("choice.special-pivot", enter=enter, leave=leave))

    def _drives_out(self, tableau: Tableau, move: Move, rule: Rule) -> bool:
        """Until phase I is at zero, a stated rule chooses the pivots."""
        return drives_out(tableau, move) and (rule is Rule.ANY or is_time_to_drive_out(tableau))

    def _bars(self, tableau: Tableau) -> bool:
        """Whether the artificials have to stay at zero."""
        return tableau.phase == 2

    def _entering(self, tableau: Tableau, enter: int) -> Verdict | None:
        if not tableau.costs[enter] and not improving(tableau):
            return None  # It leads to another optimum.
        if enter >= tableau.width and self._bars(tableau):
            told = say("choice.artificial-enters", variable=self.notation.variable(enter))
            return Verdict("artificial-in-phase-two", told)
        if tableau.gain(enter).numerator > 0:
            return None
        notation, better = self.notation, improving(tableau)
        variable, cost = notation.variable(enter), notation.number(notation.costs(tableau)[enter])
        if enter in tableau.at_upper and cost:
            return Verdict("wrong-bound-side", say("choice.wrong-side-enters", variable=variable, cost=cost))
        if not better:
            return Verdict("went-past-optimum", say("choice.past-optimum", variable=variable))
        names = notation.variables(better)
        told = say("choice.wrong-entering", variable=variable, cost=cost, better=names, count=len(better))
        return Verdict("wrong-entering", told)

    def _leaving(self, tableau: Tableau, move: Move) -> Verdict | None:
        if move not in tableau.blocking_moves(move.enter) and not _passes_only_negatives(tableau, move):
            return self._wrong_leaving(tableau, move)
        if not tableau.artificials or not self._bars(tableau):
            return None
        after = tableau.apply(move)
        for j, old, new in zip(after.basis, tableau.rhs, after.rhs, strict=True):
            if j >= after.width and new and not old:
                told = say("choice.artificial-grows", variable=self.notation.variable(j))
                return Verdict("artificial-in-phase-two", told)
        return None

    def _wrong_leaving(self, tableau: Tableau, move: Move) -> Verdict:
        ratios, blocking, name = (
            tableau.ratios(move.enter),
            tableau.blocking_moves(move.enter),
            self.notation.variable,
        )
        if not blocking and not tableau.costs[move.enter]:
            return Verdict("went-past-optimum", say("choice.past-optimum", variable=name(move.enter)))
        if not blocking:
            return Verdict("missed-unbounded", say("choice.missed-unbounded", variable=name(move.enter)))
        facts: dict[str, Inline] = {
            "variable": name(move.enter),
            "chosen": name(tableau.leaving(move)),
            "due": name(tableau.leaving(blocking[0])),
            "ratios": Math(maths.minimum(ratios.values())),
        }
        if move in ratios:
            if all(
                (other.row is None, other.to_upper) != (move.row is None, move.to_upper) for other in blocking
            ):
                return Verdict("missed-bound", say("choice.missed-bound", ratio=ratios[move], **facts))
            return Verdict("ratio-not-minimum", say("choice.not-minimum", ratio=ratios[move], **facts))
        assert move.row is not None
        other_side = replace(move, to_upper=not move.to_upper)
        if other_side in blocking or move.enter in tableau.at_upper or move.to_upper:
            return Verdict("wrong-bound-side", say("choice.wrong-side-leaves", **facts))
        pivot = tableau.rows[move.row][move.enter]
        return Verdict("nonpositive-pivot", say("choice.nonpositive", pivot=pivot, **facts))

    def _entering_rule(self, tableau: Tableau, enter: int, rule: Rule) -> Verdict | None:
        if rule is Rule.ANY or tableau.gain(enter) <= 0:
            return None
        candidates = [j for j in tableau.improving_columns() if j < tableau.width or j == enter]
        allowed = entering_under(rule, tableau, candidates)
        key = "choice.not-dantzig" if rule is Rule.DANTZIG else "choice.not-bland-enters"
        return None if enter in allowed or not allowed else self._against_rule(key, enter, allowed[0])

    def _leaving_rule(self, tableau: Tableau, move: Move, rule: Rule) -> Verdict | None:
        # Taking a tied artificial out first is the textbook way to end phase I cleanly.
        if rule is Rule.ANY or tableau.leaving(move) >= tableau.width or tableau.gain(move.enter) <= 0:
            return None
        allowed = leaving_under(rule, tableau, move.enter)
        if move in allowed or move not in tableau.blocking_moves(move.enter):
            return None
        return self._against_rule(
            "choice.not-bland-leaves", tableau.leaving(move), tableau.leaving(allowed[0])
        )

    def _against_rule(self, key: str, chosen: int, due: int) -> Verdict:
        name = self.notation.variable
        return Verdict("rule-not-followed", say(key, variable=name(chosen), due=name(due)))

    # The end

    def objection(self, last: Tableau, claim: Status, truth: Status) -> Verdict:
        if self.method.shows(last, Status.INFEASIBLE):
            return Verdict("missed-infeasible", self._why_infeasible(last))
        if claim is Status.UNBOUNDED:
            return Verdict("false-unbounded", say("answer.false-unbounded"))
        if claim is Status.INFEASIBLE and truth is not Status.INFEASIBLE:
            is_too_soon = has_positive_artificial(last)
            told = say("answer.infeasible-too-soon" if is_too_soon else "answer.false-infeasible")
            return Verdict("false-infeasible", told)
        if last.phase == 1:
            return leaving_phase_one(last) or Verdict("stopped-early", say("answer.no-phase-two"))
        return self._unfinished(last)

    def _why_infeasible(self, last: Tableau) -> Inline:
        return say("choice.missed-infeasible", value=last.value)

    def _unfinished(self, last: Tableau) -> Verdict:
        notation, better = self.notation, improving(last)
        if columns := unbounded(last):
            told = say("choice.missed-unbounded", variable=notation.variable(columns[0]))
            return Verdict("missed-unbounded", told)
        if not better:
            return Verdict("wrong-answer", idea("wrong-answer"))
        variable, cost = notation.variable(better[0]), notation.number(notation.costs(last)[better[0]])
        if set(better) <= last.at_upper:
            return Verdict("wrong-bound-side", say("answer.stopped-at-upper", variable=variable, cost=cost))
        return Verdict("stopped-early", say("answer.stopped-early", variable=variable, cost=cost))


def _passes_only_negatives(tableau: Tableau, move: Move) -> bool:
    """Once a slip has made a right-hand side negative, its row may be taken or passed over."""
    ratios = tableau.ratios(move.enter)
    return move in ratios and ratios[move] == min((r for r in ratios.values() if r >= 0), default=None)


def _mends_the_basis(tableau: Tableau, move: Move) -> bool:
    """A dual pivot, on a basis that an earlier mistake made infeasible."""
    row = move.row
    return (
        row is not None
        and tableau.rhs[row].numerator < 0
        and tableau.rows[row][move.enter] < 0
        and not tableau.is_feasible()
    )


class BigMJudge(PrimalJudge):
    method = BIG_M

    def _drives_out(self, tableau: Tableau, move: Move, rule: Rule) -> bool:
        return drives_out(tableau, move) and not tableau.rhs[move.row or 0]

    def _bars(self, tableau: Tableau) -> bool:
        return False

    def _entering_rule(self, tableau: Tableau, enter: int, rule: Rule) -> Verdict | None:
        """While M shows, it is enough to follow a rule among the multiples of M."""
        _, multiples = apart(tableau)
        if multiples.gain(enter) > 0 and not super()._entering_rule(multiples, enter, rule):
            return None
        return super()._entering_rule(without_rays(tableau), enter, rule)

    def _why_infeasible(self, last: Tableau) -> Inline:
        return say("choice.artificial-stays")

    def _wrong_leaving(self, tableau: Tableau, move: Move) -> Verdict:
        if move.enter in idle_rays(tableau):
            return Verdict(
                "nonpositive-pivot", say("big-m.no-pivot", variable=self.notation.variable(move.enter))
            )
        return super()._wrong_leaving(tableau, move)

    def objection(self, last: Tableau, claim: Status, truth: Status) -> Verdict:
        if claim is Status.UNBOUNDED and (rays := idle_rays(last)):
            return Verdict(
                "false-unbounded", say("big-m.false-unbounded", variable=self.notation.variable(rays[0]))
            )
        return super().objection(last, claim, truth)

    def _unfinished(self, last: Tableau) -> Verdict:
        return super()._unfinished(without_rays(last))

    def first_hint(self, opening: Tableau) -> Hint:
        cost = self.notation.number(self.notation.sense().sign * self.notation.big_m)
        key = "big-m.hint-open" if opening.artificials else "big-m.hint-ready"
        return replace(
            super().first_hint(opening),
            place=say(key, basis=self.notation.variables(opening.basis), cost=cost),
        )

    def hint(self, tableau: Tableau, rule: Rule) -> Hint:
        if self.method.shows(tableau, Status.INFEASIBLE):
            return Hint(say("hints.test-idea"), say("hints.optimal-place"), self._why_infeasible(tableau))
        hint = hints.improving_step(without_rays(tableau), rule, self.notation)
        return (
            replace(hint, idea=joined((hint.idea, say("big-m.order"))))
            if has_positive_artificial(tableau)
            else hint
        )
