"""What to do next, from where the student's own tableaux have led."""

from exgen.document import maths
from exgen.document.text import Math, say
from exgen.grading.marks import Hint
from exgen.grading.tableaux.choices import improving, unbounded
from exgen.grading.tableaux.walk import Walk
from exgen.simplex.solver import decide
from exgen.simplex.trace import Action


def next_step(walk: Walk) -> Hint:
    notation, line = walk.notation, walk.line
    if line is None:
        first = walk.reference.steps[0].tableau
        row = Math(maths.point(notation.costs(first)))
        basis = notation.variables(first.basis)
        return Hint(
            say("hints.open-idea"),
            say(f"hints.open-phase-{first.phase}", basis=basis),
            say("hints.open-how", costs=row, rhs=Math(maths.point(first.rhs))),
        )
    tableau = line.own
    if line.is_raw:
        basic = notation.variables([j for j in tableau.basis if tableau.costs[j]])
        row = Math(maths.point(notation.costs(tableau.priced_out())))
        return Hint(
            say("codes.not-priced-out.idea"),
            say("hints.price-place", variables=basic),
            say("hints.price-how", costs=row),
        )
    action, move = decide(tableau, walk.rule, notation.style.ties)
    if tableau.phase == 2 and not improving(tableau):
        point = Math(maths.point(notation.form.original_point(tableau.point())))
        value = notation.form.original_value(tableau.value)
        return Hint(
            say("hints.test-idea"),
            say("hints.optimal-place"),
            say("hints.optimal-how", point=point, value=value),
        )
    if tableau.phase == 2 and (columns := unbounded(tableau)):
        variable = notation.variable(columns[0])
        return Hint(
            say("hints.test-idea"),
            say("hints.column", variable=variable),
            say("choice.missed-unbounded", variable=variable),
        )
    if move is None:
        ending = "infeasible" if action is Action.INFEASIBLE else "phase-two"
        return Hint(
            say("hints.phase-one-idea"),
            say("hints.phase-one-place"),
            say(f"hints.{ending}-how", value=tableau.value),
        )
    variable, leaving = notation.variable(move.enter), notation.variable(tableau.leaving(move))
    if action is Action.DRIVE_OUT:
        return Hint(
            say("hints.drive-out-idea"),
            say("hints.row", variable=leaving),
            say("simplex.drive-out", artificial=leaving, variable=variable),
        )
    ratios = tableau.ratios(move.enter)
    least = Math(rf"\min{maths.braces(map(maths.number, ratios.values()))} = {maths.number(ratios[move])}")
    how = say(
        "hints.cross-how" if move.row is None else "hints.pivot-how",
        variable=variable,
        leaving=leaving,
        ratios=least,
    )
    return Hint(say("hints.pivot-idea"), say("hints.column", variable=variable), how)
