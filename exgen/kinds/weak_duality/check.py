"""Marks either task. Any feasible point is right: it is checked by substitution."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction

from exgen.document.forms import OUTCOMES
from exgen.document.work import Work
from exgen.grading.marker import Marker, Part
from exgen.grading.marks import Finding, Marks
from exgen.grading.reading import read_choice
from exgen.kinds.weak_duality.explain import theorem
from exgen.kinds.weak_duality.facts import PairFacts, Task
from exgen.kinds.weak_duality.form import outcome_label, point_label, value_label
from exgen.lp.dual import POSSIBLE_OUTCOMES
from exgen.lp.numbers import ZERO, Vector
from exgen.lp.problem import Problem, Status
from exgen.text import Inline, Math, joined, say, series
from exgen.topics.duals.check import MarkedDual, mark_dual
from exgen.topics.duals.pair import Side
from exgen.topics.duals.points import named, outcome_of, read_point, value_of, violation

# Finding a point is worth this many times as much as evaluating the objective there.
POINT = 3


@dataclass(frozen=True, slots=True)
class _Shown:
    """What the student made of one problem's point."""

    is_sound: bool = False
    values: tuple[Fraction, ...] = ()
    """The objective at the point, then as the student computed it; none if no bound can follow."""
    is_worked: bool = False
    """The point is feasible and has the value given, which is not just the constant."""


def mark(marker: Marker, facts: PairFacts, work: Work, *, asks_dual: bool) -> Marks:
    is_bracket = facts.task is Task.BRACKET
    dual = mark_dual(marker, facts.pair, work, (35 if is_bracket else 40) * asks_dual)
    shown = (_mark_bracket if is_bracket else _mark_outcomes)(marker, facts, dual, work)
    is_copied = dual.is_of_another_problem and not any(each.is_worked for each in shown)
    return marker.disowned() if is_copied else marker.marks()


def _mark_point(part: Part, side: Side, dual: MarkedDual | None, work: Work) -> _Shown:
    """`dual` is given for the dual's point, which may suit the student's own version of it."""
    node, name = work[side.key], point_label(side)
    point = (
        dual.read_point(part, node, name, POINT) if dual else read_point(part, node, name, side.size, POINT)
    )
    if point is None:
        part.forfeit()
        return _Shown()
    mine = replace(side, problem=(dual and dual.own) or side.problem)
    if dual and dual.found.negated and work[side.objective].peek() == -mine.problem.value_at(point):
        work = work.with_slots({side.objective: mine.problem.value_at(point)})
    is_right = side.problem.is_feasible(point)
    is_sound = is_right or mine.problem.is_feasible(point)
    if is_right:
        part.right(POINT)
    elif not is_sound:
        told = say("weak-duality.not-feasible", point=named(side, point), problem=Math(side.name))
        part.wrong("bound-point-infeasible", joined((told, violation(mine, point))), node, weight=POINT)
        point = _before_miscopying(mine.problem, point, work[side.objective].peek()) or point
    elif any(point):
        part.right(POINT)
        part.carried(name, node)
    else:
        part.forfeit(POINT)
        part.remark("cut-short", say("weak-duality.cut-short"), node)
    if not any(point) and not is_sound:
        part.forfeit()  # Zeros need no search and no sum.
        return _Shown()
    values = _mark_value(part, side, mine, point, work)
    is_worked = is_right and work[side.objective].peek() == values[0] != side.problem.constant
    return _Shown(is_sound, values, is_worked)


def _before_miscopying(problem: Problem, point: Vector, value: Fraction | None) -> Vector | None:
    """A feasible point with this value that differs in one coordinate: then the two slots show one slip."""
    gap = ZERO if value is None else value - problem.value_at(point)
    costs = ((j, cost) for j, cost in enumerate(problem.objective) if cost and gap)
    mended = ((*point[:j], point[j] + gap / cost, *point[j + 1 :]) for j, cost in costs)
    return next(filter(problem.is_feasible, mended), None)


def _mark_value(part: Part, side: Side, mine: Side, point: Vector, work: Work) -> tuple[Fraction, ...]:
    """A wrong value points at the point too, since the slip may as well be in copying that."""
    value, own = side.problem.value_at(point), mine.problem.value_at(point)
    why = say("weak-duality.value", value=value_of(mine, point))
    node, name = work[side.objective], value_label(side)
    return value, part.expect(node, name, value, own=[own], why=why, also=[work[side.key]])


def _mark_bracket(marker: Marker, facts: PairFacts, marked: MarkedDual, work: Work) -> list[_Shown]:
    primal, dual = facts.pair.primal, replace(facts.pair.dual, problem=marked.right)
    shown = {
        "z": _mark_point(marker.part(point_label(primal), 20), primal, None, work),
        "w": _mark_point(marker.part(point_label(dual), 25), dual, marked, work),
    }
    part, ends = marker.part(say("weak-duality.bounds"), 20), ("lower", "upper")
    below, above = (shown[letter] for letter in facts.bounding_letters)
    nodes = [work["answer"][end] for end in ends]
    why = theorem(facts)
    if not (below.is_sound or above.is_sound):
        part.forfeit()
    elif _are_exchanged(nodes, below, above):
        part.wrong("bounds-exchanged", joined((say("weak-duality.exchanged"), why)), *nodes)
    else:
        for end, node, source in zip(ends, nodes, (below, above), strict=True):
            if source.values:
                right, written = source.values
                name = say(f"weak-duality.{end}")
                part.expect(node, name, right, own=[written], why=why, code="bound-not-shown")
            else:
                part.forfeit()
    return [below, above]


def _are_exchanged(nodes: list[Work], below: _Shown, above: _Shown) -> bool:
    lower, upper = map(Work.peek, nodes)
    return lower != upper and lower in above.values and upper in below.values


def _mark_outcomes(marker: Marker, facts: PairFacts, marked: MarkedDual, work: Work) -> list[_Shown]:
    primal, dual, answer = facts.pair.primal, replace(facts.pair.dual, problem=marked.right), work["answer"]
    labels = (outcome_label(primal), 10), (say("weak-duality.possible"), 15), (outcome_label(dual), 10)
    first, implied, second = parts = [marker.part(*each) for each in labels]
    claimed = first.expect_choice(
        answer["status"],
        first.label,
        OUTCOMES,
        facts.primal_status,
        code="primal-outcome",
        why=_evidence(facts, primal),
    )
    possible = _mark_possible(implied, answer["possible"], facts, Status(claimed or facts.primal_status))
    concluded = second.expect_choice(
        answer["dual"],
        second.label,
        OUTCOMES,
        facts.dual_status,
        own=_own_outcomes(facts, marked, possible, read_choice(answer["dual"].text, OUTCOMES)),
        code="dual-outcome",
        why=_evidence(facts, facts.pair.dual),
    )
    shown = []
    for side, written, point, said in ((primal, None, facts.x, claimed), (dual, marked, facts.y, concluded)):
        if point is None:
            continue
        parts.append(part := marker.part(point_label(side), 25 / Fraction(len(facts.points))))
        if said == Status.INFEASIBLE and work[side.key].is_unused:
            part.forfeit()
        else:
            shown.append(_mark_point(part, side, written, work))
    if not (marked.is_attempted or any(each.is_worked for each in shown)):
        marker.discount(Finding.at("missing-work", say("weak-duality.unbacked"), answer), parts)
    return shown


def _evidence(facts: PairFacts, side: Side) -> Inline:
    """Why one of the two problems has the outcome that it has."""
    sides = (facts.pair.primal, facts.x), (facts.pair.dual, facts.y)
    (_, point), (other, opposite) = sides if side.name == facts.pair.primal.name else sides[::-1]
    if point is None:
        return say("weak-duality.because-empty")
    values = {"point": named(side, point), "other": Math(other.name)}
    if opposite is None:
        return say("weak-duality.because-unbounded", **values)
    return say("weak-duality.because-optimal", **values, opposite=named(other, opposite))


def _mark_possible(part: Part, node: Work, facts: PairFacts, claimed: Status) -> frozenset[Status]:
    """Returns the outcomes that the student holds possible for the dual."""
    name, due = say("weak-duality.possible"), frozenset(POSSIBLE_OUTCOMES[claimed])
    chosen = part.read(node, name, lambda _: _outcomes_in(node), "not-a-set")
    if chosen is None:
        return due
    right = frozenset(POSSIBLE_OUTCOMES[facts.primal_status])
    listed = series(OUTCOMES[status] for status in Status if status in chosen) if chosen else "-"
    message = joined((say("weak-duality.wrong-possible", written=listed), say(f"weak-duality.if-{claimed}")))
    is_hasty = claimed is Status.INFEASIBLE and chosen == {Status.UNBOUNDED}
    code = "empty-implies-unbounded" if is_hasty else "impossible-outcomes"
    if part.judge(chosen in (right, due), code, message, node) and chosen != right:
        part.carried(name, node)
    return chosen


def _outcomes_in(node: Work) -> frozenset[Status] | None:
    # An outcome may be two words long, so spaces do not separate them.
    typed = (
        node.members()
        if node.items()
        else re.split(r"[,;/]|\b(?:e|o|oppure|and|or)\b", node.text.strip("{}"))
    )
    chosen = [read_choice(text, OUTCOMES) for text in typed if text.strip(" -")]
    return None if None in chosen else frozenset(Status(value) for value in chosen if value)


def _own_outcomes(
    facts: PairFacts, dual: MarkedDual, possible: frozenset[Status], chosen: str | None
) -> list[str]:
    """The chosen outcome, if it follows from an earlier mistake. Without a dual it is only a guess."""
    if dual.own is None or chosen in (None, facts.dual_status):
        return []
    follows = possible != frozenset(POSSIBLE_OUTCOMES[facts.primal_status]) and chosen in possible
    return [chosen] if chosen and (follows or outcome_of(dual.own) == chosen) else []
