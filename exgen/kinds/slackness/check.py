"""Marks the argument step by step, each step from the student's own earlier ones."""

import re
from dataclasses import dataclass, field, replace
from fractions import Fraction
from operator import ne

from exgen.document.forms import YES_OR_NO
from exgen.document.programs import written_out
from exgen.document.work import Work
from exgen.errors import RequestError
from exgen.grading.marker import Marker, Part
from exgen.grading.marks import Finding, Marks
from exgen.grading.reading import read_choice
from exgen.kinds.slackness.conditions import SETS, ConditionCheck
from exgen.kinds.slackness.explain import result
from exgen.kinds.slackness.facts import Facts
from exgen.kinds.slackness.form import COUNTS, NOT_OPTIMAL, OPTIMAL, VERDICTS
from exgen.kinds.slackness.solving import why_no_solution
from exgen.kinds.slackness.system import Count, SlacknessSystem, slack_rows, tight_rows
from exgen.lp.numbers import Vector
from exgen.syntax.words import folded
from exgen.text import Inline, Math, joined, say, series
from exgen.topics.duals.check import MarkedDual, mark_dual
from exgen.topics.duals.pair import Side
from exgen.topics.duals.points import computed, named, violation

# The verdict is a fifth of the whole, whichever steps the exercise needs.
VERDICT_TO_STEPS = Fraction(1, 4)


def mark(marker: Marker, facts: Facts, work: Work, *, asks_dual: bool) -> Marks:
    dual = mark_dual(marker, facts.pair, work, 25 * asks_dual)
    argument = _Argument(marker, facts, work, dual)
    left_sides = argument.feasibility()
    if facts.is_feasible and argument.gave_up and all(work[key].is_unused for key in SETS):
        marker.part(say("slackness.conditions"), 20).forfeit()
        marker.part(say("slackness.system"), argument.system_weight).forfeit()
    elif facts.is_feasible:
        argument.system(argument.conditions(left_sides))
    elif not argument.gave_up:
        argument.follow_unasked_system()
    argument.verdict()
    marker.discount(Finding("missing-work", say("slackness.unbacked")), argument.guessed)
    is_copied = dual.is_of_another_problem and argument.wrong_left_sides
    return marker.disowned() if is_copied else marker.marks()


@dataclass
class _Argument:
    marker: Marker
    facts: Facts
    work: Work
    dual: MarkedDual
    wrong_left_sides: int = 0
    """How many are wrong or missing."""
    has_left_sides: bool = False
    """They are right enough for later steps to follow from them."""
    gave_up: bool = False
    """The student holds the point infeasible."""
    has_conditions: bool = False
    """The conditions are written, with one mistake at most."""
    has_grounds: bool = False
    """There is work from which a verdict can be drawn."""
    own_verdict: str | None = None
    """What follows from that work."""
    guessed: list[Part] = field(default_factory=list)
    """The parts whose answers have no work behind them."""

    def feasibility(self) -> Vector:
        """Returns the left sides as written."""
        facts, primal, node = self.facts, self.facts.pair.primal, self.work["lhs"]
        part = self.marker.part(say("slackness.feasibility"), 12)
        written = part.expect(node, say("slackness.left-sides"), facts.left_sides, weight=2)
        self._weigh_left_sides(written)
        rows = zip(primal.problem.constraints, written, strict=True)
        holds = all(row.relation.holds(left, row.rhs) for row, left in rows)
        signs = all(b.contains(x) for b, x in zip(primal.problem.bounds, facts.x, strict=True))
        own = "yes" if holds and signs else "no"
        chosen = part.expect_choice(
            self.work["feasible"],
            say("slackness.feasible"),
            YES_OR_NO,
            "yes" if facts.is_feasible else "no",
            own=[own] if self.has_left_sides else [],
            code="point-feasibility",
            why=violation(primal, facts.x) or say("slackness.is-feasible"),
        )
        self.gave_up = chosen == "no"
        is_backed = self.has_left_sides or not signs
        if is_backed and (self.gave_up or not facts.is_feasible):
            self.has_grounds = True
            self.own_verdict = NOT_OPTIMAL if self.gave_up else None
        if not (is_backed or self.dual.is_attempted):
            self.guessed.append(part)
        return written

    def _weigh_left_sides(self, written: Vector) -> None:
        """Beside a dual, one slip or a third may be wrong; with none, a third, and b alone shows no work."""
        node, due = self.work["lhs"], self.facts.left_sides
        self.wrong_left_sides = wrong = sum(written[i] != a or node[i].is_unused for i, a in enumerate(due))
        if self.dual.is_attempted:
            self.has_left_sides = not node.is_unused and wrong <= max(1, len(due) // 3)
        else:
            self.has_left_sides = wrong <= len(due) // 3 and written != self.facts.pair.primal.problem.rhs

    def conditions(self, left_sides: Vector) -> SlacknessSystem:
        """Returns the student's own system, with its gaps filled."""
        facts, dual = self.facts, self.dual.own or self.dual.right
        part = self.marker.part(say("slackness.conditions"), 20)
        zero = slack_rows(facts.pair.primal.problem, left_sides) if self.has_left_sides else facts.system.zero
        own = {"zero": zero, "tight": tight_rows(dual, facts.x)}
        check = ConditionCheck(facts, self.work, self.dual.origins)
        own = check.mark(part, own)
        self.has_conditions = len(part.charges) <= 1 and any(map(check.chosen, SETS))
        if not (self.has_left_sides or self.dual.is_attempted):
            self.guessed.append(part)
        return SlacknessSystem(dual, own["zero"], own["tight"])

    @property
    def system_weight(self) -> int:
        return 15 if self.facts.system.count is Count.NONE else 25

    def system(self, own: SlacknessSystem) -> None:
        right, node = replace(self.facts.system, dual=self.dual.right), self.work["solutions"]
        part = self.marker.part(say("slackness.system"), self.system_weight)
        is_set_up = self.dual.own is not None and not all(self.work[key].is_blank for key in SETS)
        if _is_trivial(own) and not _is_trivial(right):
            part.forfeit()
            part.remark("cut-short", say("slackness.cut-short"), node)
            if is_set_up and self.has_conditions:
                self._follow(own)
            return
        self.has_grounds |= is_set_up
        count = None
        if all(self.work[key].is_blank for key in (*SETS, "y")) and not node.is_blank:
            part.forfeit(2)  # With no system in sight it is a guess; the blanks are already reported.
        else:
            count = self._mark_count(part, right, own, is_set_up)
        if right.count is not Count.NONE and count == Count.NONE and self.work["y"].is_unused:
            part.forfeit(3)
        elif right.count is not Count.NONE and (
            y := self.dual.read_point(part, self.work["y"], say("slackness.solution"), 3)
        ):
            self._mark_point(part, y, right, own)
            if _settles(right, y):  # Nobody guesses that.
                self.has_grounds, self.guessed = True, []
        if is_set_up:
            self._follow(own)
        elif not self.has_grounds:
            self.guessed.append(part)

    def _mark_count(
        self, part: Part, right: SlacknessSystem, own: SlacknessSystem, is_set_up: bool
    ) -> str | None:
        node, due = self.work["solutions"], right.count
        if self.dual.is_split and due is Count.ONE and read_choice(node.text, COUNTS) == Count.MANY:
            due = Count.MANY  # Only the difference of an equation's two variables is fixed.
        counted = own if is_set_up else right
        return part.expect_choice(
            node,
            say("slackness.count"),
            COUNTS,
            due,
            own=[own.count] if is_set_up else [],
            code="slackness-system",
            why=_why_count(self._side(counted), counted),
            weight=2,
        )

    def _side(self, system: SlacknessSystem) -> Side:
        return self.facts.pair.dual.with_problem(system.dual)

    def _mark_point(self, part: Part, y: Vector, right: SlacknessSystem, own: SlacknessSystem) -> None:
        node, side = self.work["y"], self._side(own)
        if _settles(right, y) or _settles(own, y):
            part.right(3)
            if not _settles(right, y):
                part.carried(say("slackness.solution"), node)
        elif own.is_solved_by(y) and (better := own.feasible_solution):
            message = say(
                "slackness.bad-choice",
                point=named(side, y),
                why=violation(side, y),
                better=named(side, better),
            )
            part.wrong("free-unknown-fixed", message, node, weight=3)
        else:
            part.wrong("slackness-system", _why_no_match(side, own, y), node, weight=3)

    def _follow(self, own: SlacknessSystem) -> None:
        """What the student's count and point, marked or not, say of the primal point."""
        y = self.dual.read_point(Marker(self.marker.rubric).part(""), self.work["y"], "")
        if y is not None and _could_come_from(own, y):
            self.own_verdict = OPTIMAL if own.dual.is_feasible(y) else NOT_OPTIMAL
        elif read_choice(self.work["solutions"].text, COUNTS) == Count.NONE:
            self.own_verdict = NOT_OPTIMAL
        self.has_grounds |= self.own_verdict is not None

    def follow_unasked_system(self) -> None:
        """The student has taken an infeasible point for feasible, and gone on."""
        if self.dual.own:
            check = ConditionCheck(self.facts, self.work, self.dual.origins)
            zero, tight = (check.chosen(key) or frozenset() for key in SETS)
            self._follow(SlacknessSystem(self.dual.own, zero, tight))

    def verdict(self) -> None:
        steps = sum(part.weight for part in self.marker.stages)
        part = self.marker.part(say("form.answer"), steps * VERDICT_TO_STEPS)
        node = self.work["answer.status"]
        facts, right = self.facts, OPTIMAL if self.facts.is_optimal else NOT_OPTIMAL
        # A wrong verdict is free only as the consequence of a mistake charged, here or in an earlier part.
        has_slipped = self.marker.findings or self.dual.found.mistakes
        own = [self.own_verdict] if self.own_verdict and has_slipped else []
        self.guessed += [] if self.has_grounds else [part]
        y = facts.system.best_solution
        ignores_dual = facts.is_feasible and not facts.is_optimal and y is not None
        part.expect_choice(
            Work(_verdict(node.text), node.path),
            say("slackness.verdict"),
            VERDICTS,
            right,
            own=own,
            code="dual-feasibility-ignored" if ignores_dual else "wrong-answer",
            why=joined((result(facts), violation(facts.pair.dual, y) if y and ignores_dual else "")),
        )


def _verdict(typed: str) -> str:
    """`non ottima`, `è ottima`, `sì`: the option meant, or the text as it is."""
    text = folded(typed)
    if re.search(r"\b(non|not|no)\b", text) and (
        text == "no" or re.search("ottim|optim|ammissibil|feasible", text)
    ):
        return NOT_OPTIMAL
    return OPTIMAL if read_choice(typed, YES_OR_NO) == "yes" else typed


def _is_trivial(system: SlacknessSystem) -> bool:
    return not (system.unknowns and system.equations)


def _could_come_from(system: SlacknessSystem, y: Vector) -> bool:
    """Whether one slip in solving can give y: it meets an equation, or all but one entry are right."""
    if system.solutions and sum(map(ne, y, system.solutions.origin)) <= 1:
        return True
    meets = [row.holds_at(y) for row in system.equations]
    return not any(y[i] for i in system.zero) and (any(meets) or len(meets) <= 1)


def _settles(system: SlacknessSystem, y: Vector) -> bool:
    """Whether y solves the system, and is dual feasible if any solution is."""
    try:
        return system.is_solved_by(y) and (system.dual.is_feasible(y) or system.feasible_solution is None)
    except RequestError:  # The student's own numbers are too large to solve with.
        return True


def _why_count(side: Side, system: SlacknessSystem) -> Inline:
    if (family := system.solutions) is None:
        return why_no_solution(side, system)
    if not family.free:
        return say("slackness.one-solution", point=named(side, family.origin))
    return say(
        "slackness.free-unknowns",
        variables=series(side.variables[i] for i in family.free),
        count=len(family.free),
    )


def _why_no_match(side: Side, system: SlacknessSystem, y: Vector) -> Inline:
    if nonzero := [i for i in sorted(system.zero) if y[i]]:
        return say("slackness.not-zero", point=named(side, y), variable=side.variables[nonzero[0]])
    row = next(row for row in system.equations if not row.holds_at(y))
    working = Math(computed(row.coefficients, y))
    return say(
        "slackness.not-a-solution",
        point=named(side, y),
        equation=written_out(row, side.symbols),
        working=working,
    )
