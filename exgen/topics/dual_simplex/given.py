"""What a statement gives before the dual simplex: an optimal tableau, and the rule to follow."""

from exgen.document.blocks import Document, paragraph
from exgen.document.tableaux import Notation
from exgen.exercise import Exercise
from exgen.simplex.rules import Rule
from exgen.simplex.tableau import Tableau
from exgen.text import Inline, Math, joined, say, series
from exgen.topics.narration.iteration import slack_words
from exgen.topics.narration.standard import substitution
from exgen.topics.shown_tableau import objective_row_holds
from exgen.topics.tableau_kind import bland_order


def stated_rule(exercise: Exercise) -> Inline:
    rule: Inline = "" if exercise.rule is Rule.ANY else say(f"dual-simplex.rule-{exercise.rule}")
    return joined((rule, bland_order(exercise)))


def optimal_tableau(earlier: Notation, before: Tableau, opening: Inline = "") -> Document:
    given = say("dual-simplex.tableau-converted" if earlier.is_converted else "dual-simplex.tableau")
    told = paragraph(opening, *column_meanings(earlier), given, objective_row_holds(earlier))
    return [told, earlier.table(before)]


def column_meanings(earlier: Notation) -> list[Inline]:
    """What the columns of the given tableau stand for."""
    form = earlier.form
    equations = [Math(tex) for j in range(len(form.offsets)) if (tex := substitution(earlier, j))]
    slacks = {j: column.row + 1 for j, column in enumerate(form.columns) if column.row is not None}
    variables, rows = earlier.variables(list(slacks)), series(slacks.values())
    words = slack_words(earlier.style)
    return [
        say("bases.substitute", equations=series(equations)) if equations else "",
        say("bases.bound-rows") if form.bound_rows else "",
        say("dual-simplex.slacks", variables=variables, rows=rows, count=len(slacks), **words)
        if slacks
        else "",
    ]
