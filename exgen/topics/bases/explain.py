"""The frame of a worked solution by bases: standard form, phases, iterations and outcome."""

from collections.abc import Callable, Iterable

from exgen.document import maths
from exgen.document.blocks import Array, Document, Heading, Paragraph, Tone, paragraph
from exgen.document.programs import fits_a_page
from exgen.document.tableaux import Notation
from exgen.grading.layouts.bases.basis import ConstraintSystem, MatrixBasis, bases_of
from exgen.grading.layouts.bases.symbols import index
from exgen.lp.numbers import Vector
from exgen.simplex.trace import Action, Step, Trace
from exgen.text import Inline, Math, say, series
from exgen.topics.narration.brief import lead, move_in_brief, swapping
from exgen.topics.narration.iteration import Narrator, cost_words, slack_words
from exgen.topics.narration.outcome import MAX_LISTED, explain_outcome, outcome_in_brief
from exgen.topics.narration.run import is_showable, opening_in_brief
from exgen.topics.narration.standard import (
    artificial_problem,
    explain_phase_one,
    explain_standard_form,
    substitution,
)

Iteration = Callable[[Narrator, Step, MatrixBasis, MatrixBasis | None], Document]
"""Tells one step, given its basis and the one before it."""


def row(values: Vector) -> Array:
    return Array((values,))


def indices(notation: Notation, columns: Iterable[int]) -> str:
    return maths.braces(index(notation, j) for j in columns)


def conventions(notation: Notation, given_basis: bool) -> Paragraph:
    """What a statement must fix for the student's variables and matrices to be the grader's."""
    form = notation.form
    equations = [Math(tex) for j in range(len(form.offsets)) if (tex := substitution(notation, j))]
    first_artificial = notation.variable(len(form.columns))
    return paragraph(
        say("bases.conventions", **slack_words(notation.style)),
        say("bases.substitute", equations=series(equations)) if 0 < len(equations) <= MAX_LISTED else "",
        say("bases.bound-rows") if form.bound_rows else "",
        say(
            "bases.rows-as-stated" if given_basis else "bases.start-with-slacks", artificial=first_artificial
        ),
    )


def explain_run(
    narrator: Narrator, trace: Trace, system: ConstraintSystem, given_basis: bool, iteration: Iteration
) -> Document:
    notation = narrator.notation
    bases = list(bases_of(trace.steps, system)) if is_showable(trace) else []
    if not bases or not all(basis.columns and fits_a_page(basis.inverse) for _, basis in bases):
        key = "bases.too-large" if system.form.rows else "bases.no-rows"
        note = say(key, count=trace.pivots, **cost_words(notation, 2))
        return [paragraph(note, tone=Tone.REMARK), *explain_outcome(notation, trace)]
    document = _opening(narrator, trace, given_basis)
    numbers: dict[object, int] = {}
    number, before = 0, None
    for step, basis in bases:
        if step.action is Action.END_PHASE_ONE:
            document += _end_of_phase_one(narrator, basis)
        else:
            number += 1
            earlier = numbers.setdefault(basis.position, number)
            cycle = say("simplex.cycle", basis=narrator.basis(step.tableau), number=earlier)
            warning: Document = [paragraph(cycle, tone=Tone.WARNING)] if step.repeats is not None else []
            title = say("simplex.iteration", number=number)
            document += _titled(narrator, title, warning, iteration(narrator, step, basis, before))
        before = basis
    return [*document, *(outcome_in_brief if narrator.is_brief else explain_outcome)(notation, trace)]


def _titled(
    narrator: Narrator, title: Inline, warning: Document, blocks: Document, level: int = 3
) -> Document:
    """In brief, the title runs into the first paragraph."""
    first, *rest = blocks
    if narrator.is_brief and isinstance(first, Paragraph):
        return [*warning, paragraph(lead(title), first.text), *rest]
    return [Heading(title, level), *warning, *blocks]


def _opening(narrator: Narrator, trace: Trace, given_basis: bool) -> Document:
    notation, first = narrator.notation, trace.steps[0]
    if trace.has_phase_one:
        start = artificial_problem(notation, first.tableau)
    elif given_basis:
        start = say("bases.given-start", basis=narrator.basis(first.tableau))
    else:
        start = narrator.opening(first.tableau, given=False)
    if narrator.is_brief:
        opening, start = opening_in_brief(notation, trace, start, given_basis)
        return [*opening, paragraph(start, narrator.rule(first) if trace.pivots else "")]
    if trace.has_phase_one:
        return [*explain_standard_form(notation), *explain_phase_one(notation, first.tableau)]
    return [*explain_standard_form(notation), Heading(say("simplex.method")), paragraph(start)]


def driving_out(narrator: Narrator, step: Step) -> Inline:
    assert step.move is not None
    leaving, entering = map(narrator.notation.variable, (step.tableau.leaving(step.move), step.move.enter))
    return narrator.once(
        say("bases.drive-out", artificial=leaving, variable=entering), swapping(narrator, step)
    )


def decision(narrator: Narrator, step: Step) -> Inline:
    """In a line, what is done with a basis or why the run ends there."""
    return move_in_brief(narrator, step) or narrator.stop(step)


def _end_of_phase_one(narrator: Narrator, basis: MatrixBasis) -> Document:
    notation, idle, count = narrator.notation, basis.artificials, basis.tableau.artificials
    rows = series(basis.system.artificial_rows[j - basis.tableau.width] + 1 for j in idle)
    redundant = say("bases.redundant", variables=notation.variables(idle), rows=rows, count=len(idle))
    regular = Math(maths.braces(notation.symbol(j) for j in basis.columns if j not in idle))
    starts = paragraph(say("simplex.phase-two-starts", count=count), say("bases.start-again", basis=regular))
    return [
        paragraph(say("simplex.phase-one-ends", count=count), redundant if idle else ""),
        *_titled(narrator, say("simplex.phase-two"), [], [starts], level=2),
    ]
