"""The worked solution of a run on tableaux, in the order of the notes."""

from exgen.document.blocks import Document, Heading, Tone, paragraph
from exgen.document.programs import fits_a_page
from exgen.document.tableaux import Notation
from exgen.simplex.big_m import apart
from exgen.simplex.trace import Action, Step, Trace
from exgen.text import Inline, joined, say
from exgen.topics.narration.brief import lead, steps_in_brief, swapping
from exgen.topics.narration.figure import explain_path
from exgen.topics.narration.iteration import Narrator
from exgen.topics.narration.outcome import explain_duals, explain_outcome
from exgen.topics.narration.phases import cycle_at, end_of_phase_one, title_of
from exgen.topics.narration.standard import (
    artificial_problem,
    conversion,
    explain_penalties,
    explain_phase_one,
    explain_standard_form,
)

MAX_STEPS_SHOWN = 150


def is_showable(trace: Trace) -> bool:
    tableaux = [step.tableau for step in trace.steps]
    if tableaux[0].artificials and not trace.has_phase_one:
        tableaux = [half for tableau in tableaux for half in apart(tableau)]
    return len(trace.steps) <= MAX_STEPS_SHOWN and all(
        fits_a_page([*((*row, b) for row, b in zip(t.rows, t.rhs, strict=True)), (*t.costs, t.value)])
        for t in tableaux
    )


def explain_unshown(narrator: Narrator, trace: Trace) -> Document:
    """For a problem too large for a page: a note in place of the tableaux, then the outcome."""
    first = trace.steps[0].tableau
    note = say("simplex.too-large", rows=len(first.rows), columns=len(first.names), count=trace.pivots)
    return [paragraph(note, tone=Tone.REMARK), *explain_outcome(narrator.notation, trace)]


def explain_trace(narrator: Narrator, trace: Trace, given_basis: bool) -> Document:
    if not is_showable(trace):
        return explain_unshown(narrator, trace)
    notation, first = narrator.notation, trace.steps[0].tableau
    start = (
        artificial_problem(notation, first) if trace.has_phase_one else narrator.opening(first, given_basis)
    )
    if narrator.is_brief:
        opening, start = opening_in_brief(notation, trace, start, given_basis)
        return [*opening, *steps_in_brief(narrator, trace, joined((start, narrator.preamble(first))))]
    document = explain_standard_form(notation)
    if trace.has_phase_one:
        document += explain_phase_one(notation, first, narrator.preamble(first))
    elif first.artificials:
        document += [*explain_penalties(notation, first), paragraph(narrator.preamble(first))]
    else:
        document += [Heading(say("simplex.method")), paragraph(narrator.preamble(first), start)]
    return [
        *document,
        *explain_steps(narrator, trace),
        *explain_outcome(notation, trace),
        *explain_path(trace),
        *explain_duals(notation, trace),
    ]


def opening_in_brief(
    notation: Notation, trace: Trace, start: Inline, given_basis: bool
) -> tuple[Document, Inline]:
    """The standard form, written out only if no tableau shows it, and the words that open the run."""
    if trace.has_phase_one:
        return [paragraph(conversion(notation))], joined((lead(say("standard.phase-one")), start))
    if given_basis:
        return explain_standard_form(notation, titled=False), start
    return [], joined((conversion(notation), start))


def explain_steps(narrator: Narrator, trace: Trace, once_canonical: Inline = "") -> Document:
    """`once_canonical` is said before the first tableau that is in canonical form."""
    document: Document = []
    for index, step in enumerate(trace.steps):
        if step.action is Action.PRICE_OUT:
            document += narrator.pricing(step.tableau)
            continue
        if once_canonical:
            document.append(paragraph(once_canonical))
            once_canonical = ""
        document.append(Heading(title_of(trace, index), 3))
        if cycle := cycle_at(narrator, trace, index):
            document.append(paragraph(cycle, tone=Tone.WARNING))
        document += _explain_step(narrator, step)
    return document


def _explain_step(narrator: Narrator, step: Step) -> Document:
    tableau, notation = step.tableau, narrator.notation
    match step.action, step.move:
        case Action.ITERATE, move if move:
            return narrator.iteration(step, move)
        case Action.DRIVE_OUT, move if move:
            why = say(
                "simplex.drive-out",
                artificial=notation.variable(tableau.leaving(move)),
                variable=notation.variable(move.enter),
            )
            return [
                *narrator.tableau(tableau, move),
                paragraph(narrator.once(why, swapping(narrator, step))),
                *narrator.update(tableau, move),
            ]
        case Action.END_PHASE_ONE, _:
            return [
                *narrator.tableau(tableau),
                paragraph(end_of_phase_one(narrator, tableau)),
                Heading(say("simplex.phase-two")),
                paragraph(say("simplex.phase-two-starts", count=tableau.artificials)),
            ]
        case _:
            return [*narrator.tableau(tableau), paragraph(narrator.stop(step))]
