"""What to do next, from where the student's own tableaux have led."""

from dataclasses import replace

from exgen.document import maths
from exgen.document.tableaux import Notation
from exgen.grading.marks import Hint
from exgen.grading.mistakes import idea
from exgen.lp.numbers import ZERO
from exgen.simplex.primal import driving_out, improving, unbounded
from exgen.simplex.rules import Rule, choose
from exgen.simplex.tableau import Move, Tableau
from exgen.text import Inline, Math, joined, say


def primal_step(tableau: Tableau, rule: Rule, notation: Notation) -> Hint:
    is_at_zero = tableau.phase == 1 and not tableau.value
    if (is_at_zero or tableau.phase == 2) and (move := next(driving_out(tableau), None)):
        return _driving_out(tableau, move, notation)
    if is_at_zero or (tableau.phase == 1 and not improving(tableau)):
        return _end_of_phase_one(tableau)
    return improving_step(tableau, rule, notation)


def improving_step(tableau: Tableau, rule: Rule, notation: Notation) -> Hint:
    if not improving(tableau):
        return _optimum(tableau, notation)
    if columns := [j for j in improving(tableau) if not tableau.blocking_moves(j)]:
        return _unbounded(tableau, columns[0], notation)
    # An artificial that has left the basis stays out, whatever its cost.
    usable = replace(tableau, costs=(*tableau.costs[: tableau.width], *[ZERO] * tableau.artificials))
    return _pivot(tableau, choose(usable, rule, notation.style.ties), notation)


def opening(first: Tableau, notation: Notation) -> Hint:
    costs, rhs = _objective_row(first, notation), Math(maths.point(first.rhs))
    place = say(f"hints.open-phase-{first.phase}", basis=notation.variables(first.basis))
    return Hint(say("hints.open-idea"), place, say("hints.open-how", costs=costs, rhs=rhs))


def pricing(raw: Tableau, notation: Notation) -> Hint:
    place = say("hints.price-place", variables=notation.variables([j for j in raw.basis if raw.costs[j]]))
    costs = _objective_row(raw.priced_out(), notation)
    return Hint(idea("not-priced-out"), place, say("hints.price-how", costs=costs))


def _objective_row(tableau: Tableau, notation: Notation) -> Inline:
    return "(", joined(map(notation.number, notation.costs(tableau)), ", "), ")"


def _driving_out(tableau: Tableau, move: Move, notation: Notation) -> Hint:
    leaving = notation.variable(tableau.leaving(move))
    how = say("simplex.drive-out", artificial=leaving, variable=notation.variable(move.enter))
    return Hint(say("hints.drive-out-idea"), say("hints.row", variable=leaving), how)


def _end_of_phase_one(tableau: Tableau) -> Hint:
    key = "infeasible" if tableau.value > 0 else "negative-w" if tableau.value else "phase-two"
    how = say(f"hints.{key}-how", value=tableau.value)
    return Hint(say("hints.phase-one-idea"), say("hints.phase-one-place"), how)


def _optimum(tableau: Tableau, notation: Notation) -> Hint:
    point = Math(maths.point(notation.form.original_point(tableau.point())))
    how = say("hints.optimal-how", point=point, value=notation.form.original_value(tableau.value))
    return Hint(say("hints.test-idea"), say("hints.optimal-place"), how)


def _unbounded(tableau: Tableau, column: int, notation: Notation) -> Hint:
    variable = notation.variable(column)
    is_possible = tableau.phase == 2 and column in unbounded(tableau)
    how = say("choice.missed-unbounded" if is_possible else "hints.impossible-ray-how", variable=variable)
    return Hint(say("hints.test-idea"), say("hints.column", variable=variable), how)


def _pivot(tableau: Tableau, move: Move, notation: Notation) -> Hint:
    variable, leaving = notation.variable(move.enter), notation.variable(tableau.leaving(move))
    ratios = tableau.ratios(move.enter)
    least = Math(maths.minimum(ratios.values()))
    key = "hints.cross-how" if move.row is None else "hints.pivot-how"
    how = say(key, variable=variable, leaving=leaving, ratios=least)
    return Hint(say("hints.pivot-idea"), say("hints.column", variable=variable), how)
