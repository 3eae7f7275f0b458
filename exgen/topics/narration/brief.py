"""A run on tableaux in about a page: a line for each iteration, and the row operations beside the rows."""

from exgen.document.blocks import Document, Tone, paragraph
from exgen.lp.numbers import dot
from exgen.simplex.tableau import Tableau
from exgen.simplex.trace import Action, Step, Trace
from exgen.text import Inline, Math, Strong, joined, say
from exgen.topics.narration.iteration import Narrator
from exgen.topics.narration.outcome import outcome_in_brief
from exgen.topics.narration.phases import cycle_at, end_of_phase_one, title_of
from exgen.topics.narration.standard import objective_symbol


def lead(title: Inline) -> Inline:
    """A heading that runs into its paragraph."""
    return Strong((title, "."))


def steps_in_brief(narrator: Narrator, trace: Trace, opening: Inline) -> Document:
    """The tableaux and the result. What is said between two iterations gathers in one paragraph."""
    document: Document = []
    between = [opening]
    for index, step in enumerate(trace.steps):
        tableau = step.tableau
        if step.action is Action.PRICE_OUT:
            between.append(_priced_out(narrator, tableau))
            continue
        cycle = cycle_at(narrator, trace, index)
        between += _rules(narrator, step)
        document += [paragraph(cycle, tone=Tone.WARNING)] if cycle else []
        document += [paragraph(*between)] if any(between) else []
        document += [
            paragraph(lead(title_of(trace, index)), narrator.resting(tableau), move_in_brief(narrator, step)),
            *narrator.tableau(tableau, step.move),
        ]
        between = []
        if step.action is Action.END_PHASE_ONE:
            document.append(paragraph(end_of_phase_one(narrator, tableau)))
            between = [
                lead(say("simplex.phase-two")),
                say("simplex.phase-two-starts", count=tableau.artificials),
            ]
    return [*document, *outcome_in_brief(narrator.notation, trace, narrator.stop(trace.steps[-1]))]


def _rules(narrator: Narrator, step: Step) -> list[Inline]:
    """Those that this step is the first to apply."""
    rules = [narrator.rule(step)] if step.action is Action.ITERATE else []
    if step.move and step.move.row is not None:
        rules += [narrator.once(say("brief.row-operations")), narrator.exception(step.tableau)]
    return rules


def move_in_brief(narrator: Narrator, step: Step) -> Inline:
    """Nothing, if the step makes no move."""
    if step.move is None:
        return ""
    if step.action is Action.DRIVE_OUT:
        return swapping(narrator, step)
    is_degenerate = step.tableau.is_feasible() and step.tableau.apply(step.move).degenerate_variables()
    return joined(
        (narrator.summary(step, step.move), narrator.once(say("brief.degenerate")) if is_degenerate else "")
    )


def swapping(narrator: Narrator, step: Step) -> Inline:
    """An artificial variable that is basic at zero is driven out."""
    assert step.move is not None
    leave, enter = map(narrator.notation.variable, (step.tableau.leaving(step.move), step.move.enter))
    return say("brief.drive-out", enter=enter, leave=leave)


def _priced_out(narrator: Narrator, raw: Tableau) -> Inline:
    """The objective in the nonbasic variables, which stands for the tableau that is not yet canonical."""
    notation, tableau = narrator.notation, raw.priced_out()
    sign, symbols = notation.sense(raw.phase).sign, map(notation.symbol, range(len(raw.names)))
    constant = tableau.value - dot(tableau.costs, tableau.point())
    terms = zip((constant, *tableau.costs), ("", *symbols), strict=True)
    expression = notation.combination((sign * a, symbol) for a, symbol in terms)
    return say("brief.pricing", equation=Math(f"{objective_symbol(notation, raw.phase)} = {expression}"))
