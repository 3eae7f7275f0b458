"""Judges the choice of a move, on the student's own tableau."""

from exgen.document import maths
from exgen.document.tableaux import Notation
from exgen.document.text import Inline, Math, say
from exgen.simplex.rules import Rule, choose, steepest_columns
from exgen.simplex.tableau import Move, Tableau

Verdict = tuple[str, Inline]
"""A mistake's code and message."""


def improving(tableau: Tableau) -> list[int]:
    """An artificial that has left the basis need never be considered again."""
    return [j for j in tableau.improving_columns() if j < tableau.width]


def unbounded(tableau: Tableau) -> list[int]:
    """An artificial left basic in phase II must not grow, so its row limits any column that it depends on."""
    held = [row for j, row in zip(tableau.basis, tableau.rows, strict=True) if j >= tableau.width]
    return [
        j
        for j in tableau.unbounded_columns()
        if j < tableau.width and not (tableau.phase == 2 and any(row[j] for row in held))
    ]


def drives_out(tableau: Tableau, move: Move) -> bool:
    """Once phase I is at zero, an artificial may leave on a pivot of either sign."""
    return (
        move.row is not None
        and tableau.basis[move.row] >= tableau.width
        and (tableau.phase == 2 or has_reached_zero(tableau))
    )


def explores_optimum(tableau: Tableau, move: Move) -> bool:
    """A pivot on a zero reduced cost at the optimum shows another optimal point."""
    return (
        not tableau.costs[move.enter]
        and not improving(tableau)
        and move in tableau.blocking_moves(move.enter)
    )


def judge_move(tableau: Tableau, move: Move, rule: Rule, notation: Notation) -> Verdict | None:
    """None if the move is a right one from this tableau."""
    if move.enter in tableau.basis or explores_optimum(tableau, move) or drives_out(tableau, move):
        return None
    if move.row is not None and tableau.rhs[move.row] < 0 and _is_dual_pivot(tableau, move.row, move.enter):
        return None
    variable = notation.variable(move.enter)
    if tableau.phase == 2 and move.enter >= tableau.width:
        return "artificial-in-phase-two", say("choice.artificial-enters", variable=variable)
    if tableau.gain(move.enter) <= 0:
        cost = notation.costs(tableau)[move.enter]
        if move.enter in tableau.at_upper and cost:
            return "wrong-bound-side", say("choice.wrong-side-enters", variable=variable, cost=cost)
        if not improving(tableau):
            return "went-past-optimum", say("choice.past-optimum", variable=variable)
        return "wrong-entering", say(
            "choice.wrong-entering",
            variable=variable,
            cost=cost,
            better=notation.variables(improving(tableau)),
        )
    return _judge_leaving(tableau, move, notation) or _judge_rule(tableau, move, rule, notation)


def _is_dual_pivot(tableau: Tableau, row: int, column: int) -> bool:
    """It mends a basis that an earlier mistake made infeasible."""
    return tableau.rows[row][column] < 0 and not tableau.is_feasible()


def _judge_leaving(tableau: Tableau, move: Move, notation: Notation) -> Verdict | None:
    ratios = tableau.ratios(move.enter)
    # After a slip has made a right-hand side negative, passing over its row is as reasonable as taking it.
    smaller = [ratio for other, ratio in ratios.items() if move in ratios and ratio < ratios[move]]
    if move in ratios and (not smaller or max(smaller) < 0 <= ratios[move]):
        return _judge_artificials(tableau, move, notation)
    return _wrong_leaving(tableau, move, notation)


def _judge_artificials(tableau: Tableau, move: Move, notation: Notation) -> Verdict | None:
    if tableau.phase == 1 or not tableau.artificials:
        return None
    after = tableau.apply(move)
    for j, old, new in zip(after.basis, tableau.rhs, after.rhs, strict=True):
        if j >= after.width and new and not old:
            return "artificial-in-phase-two", say("choice.artificial-grows", variable=notation.variable(j))
    return None


def _wrong_leaving(tableau: Tableau, move: Move, notation: Notation) -> Verdict:
    ratios, blocking = tableau.ratios(move.enter), tableau.blocking_moves(move.enter)
    variable = notation.variable(move.enter)
    if not blocking:
        return "missed-unbounded", say("choice.missed-unbounded", variable=variable)
    facts: dict[str, Inline] = {
        "variable": variable,
        "chosen": notation.variable(tableau.leaving(move)),
        "due": notation.variable(tableau.leaving(blocking[0])),
        "ratios": Math(
            rf"\min{maths.braces(map(maths.number, ratios.values()))} = {maths.number(ratios[blocking[0]])}"
        ),
    }
    if move not in ratios:
        assert move.row is not None
        if (
            Move(move.enter, move.row, not move.to_upper) in blocking
            or move.enter in tableau.at_upper
            or move.to_upper
        ):
            return "wrong-bound-side", say("choice.wrong-side-leaves", **facts)
        return "nonpositive-pivot", say(
            "choice.nonpositive", pivot=tableau.rows[move.row][move.enter], **facts
        )
    if all((other.row is None, other.to_upper) != (move.row is None, move.to_upper) for other in blocking):
        return "missed-bound", say("choice.missed-bound", ratio=ratios[move], **facts)
    return "ratio-not-minimum", say("choice.not-minimum", ratio=ratios[move], **facts)


def _judge_rule(tableau: Tableau, move: Move, rule: Rule, notation: Notation) -> Verdict | None:
    if rule is Rule.DANTZIG:
        steepest = steepest_columns(tableau, improving(tableau) or tableau.improving_columns())
        if tableau.gain(move.enter) < tableau.gain(steepest[0]):
            return "rule-not-followed", say(
                "choice.not-dantzig",
                variable=notation.variable(move.enter),
                due=notation.variable(steepest[0]),
            )
    if rule is Rule.BLAND:
        first = tableau.improving_columns()[0]
        if move.enter != first:
            return "rule-not-followed", say(
                "choice.not-bland-enters",
                variable=notation.variable(move.enter),
                due=notation.variable(first),
            )
        due = choose(tableau, rule)
        # Taking a tied artificial out first is the textbook way to end phase I cleanly.
        if move != due and move in tableau.blocking_moves(first) and tableau.leaving(move) < tableau.width:
            names = {
                "variable": notation.variable(tableau.leaving(move)),
                "due": notation.variable(tableau.leaving(due)),
            }
            return "rule-not-followed", say("choice.not-bland-leaves", **names)
    return None


def has_reached_zero(tableau: Tableau) -> bool:
    """Whether phase I has found a feasible point, by its corner or by its artificials."""
    return not tableau.value or not any(
        b for j, b in zip(tableau.basis, tableau.rhs, strict=True) if j >= tableau.width
    )


def judge_leaving_phase_one(tableau: Tableau) -> Verdict | None:
    if has_reached_zero(tableau):
        return None
    if improving(tableau):
        return "stopped-early", say("choice.phase-one-unfinished", value=tableau.value)
    return "missed-infeasible", say("choice.missed-infeasible", value=tableau.value)
