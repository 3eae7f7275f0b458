"""The flawed solution as the student is shown it, and its correction."""

from collections.abc import Iterator
from fractions import Fraction

from exgen.document import maths
from exgen.document.blocks import Block, Cell, Document, Heading, Mark, Paragraph, Tone, paragraph
from exgen.document.programs import legend, program
from exgen.document.tableaux import Notation
from exgen.exercise import Exercise
from exgen.kinds.find_the_error.flawed import Flawed, Run
from exgen.kinds.find_the_error.form import MISTAKES
from exgen.kinds.find_the_error.plant import IN_THE_CHOICE, IN_THE_CONCLUSION, Mistake
from exgen.kinds.find_the_error.reasons import cell_told, right_pivot, why_wrong
from exgen.simplex.rules import Rule
from exgen.simplex.tableau import Move, Tableau
from exgen.text import Inline, Math, joined, say
from exgen.topics.narration.iteration import Narrator
from exgen.topics.narration.standard import conversion
from exgen.topics.shown_tableau import objective_row_holds


def statement(exercise: Exercise, flawed: Flawed, notation: Notation) -> Document:
    basis = Narrator(notation).basis(flawed.right[0][0])
    rule = "" if exercise.rule is Rule.ANY else say(f"find-the-error.rule-{exercise.rule}")
    x, value = flawed.claim
    return [
        paragraph(say("find-the-error.task"), rule),
        program(exercise.problem),
        *legend(exercise.problem),
        paragraph(conversion(notation), objective_row_holds(notation)),
        *_steps(notation, flawed.shown, 1, say("find-the-error.first-step", basis=basis)),
        _step(flawed.conclusion_step, say("find-the-error.claim", point=Math(maths.point(x)), value=value)),
    ]


def _steps(notation: Notation, run: Run, first: int, told: Inline) -> Iterator[Block]:
    """Each tableau under the step that writes it; `told` says what the first of them does.

    No pivot is circled: the circle would stand under the step before the one that chooses it.
    """
    for number, (tableau, move) in enumerate(run, first):
        yield from (_step(number, told), notation.table(tableau))
        told = _pivot(notation, tableau, move) if move else ""


def _step(number: int, told: Inline) -> Paragraph:
    return paragraph(say("find-the-error.step-heading", number=number), told)


def _pivot(notation: Notation, tableau: Tableau, move: Move) -> Inline:
    enter, leave = notation.variable(move.enter), notation.variable(tableau.leaving(move))
    return say("find-the-error.pivot-step", enter=enter, leave=leave)


def verdict(flawed: Flawed) -> Inline:
    return say("find-the-error.verdict", number=flawed.plant.step, mistake=MISTAKES[flawed.plant.mistake])


def answer_key(flawed: Flawed, notation: Notation) -> Inline:
    if cells := flawed.wrong_cells:
        correction = cell_told(flawed, notation, cells[0], as_example=len(cells) > 1)
    else:
        correction = right_pivot(flawed, notation) if flawed.before[1] else right_result(flawed)
    is_choice = flawed.plant.mistake in IN_THE_CHOICE
    also = say("find-the-error.also-before") if is_choice else ""
    return joined((verdict(flawed), correction, also))


def _diagnosis(flawed: Flawed, notation: Notation) -> Document:
    needs_pivot = flawed.plant.mistake in (*IN_THE_CHOICE, Mistake.STOPPED_EARLY)
    return [
        paragraph(verdict(flawed), tone=Tone.RESULT),
        paragraph(why_wrong(flawed, notation), right_pivot(flawed, notation) if needs_pivot else ""),
    ]


def explain_briefly(flawed: Flawed, notation: Notation) -> Document:
    """With the wrong step done again if several cells are wrong, since any of them may be corrected."""
    redone = paragraph(say("find-the-error.redone", number=flawed.plant.step))
    table: Document = [redone, notation.table(flawed.due_tableau)] if len(flawed.wrong_cells) > 1 else []
    return [*_diagnosis(flawed, notation), *table, paragraph(_by_chance(flawed), right_result(flawed))]


def _by_chance(flawed: Flawed) -> Inline:
    return say("find-the-error.by-chance") if flawed.ends_at_the_optimum else ""


def explain(flawed: Flawed, notation: Notation) -> Document:
    mistake, step, document = flawed.plant.mistake, flawed.plant.step, _diagnosis(flawed, notation)
    if cells := flawed.wrong_cells:

        def marked(row: int | None, column: int | None, value: Fraction) -> Cell:
            cell = -1 if row is None else row, -1 if column is None else column
            return Cell(value, Mark.WRONG if cell in cells else Mark.NONE)

        document.append(notation.table(flawed.written_tableau, shown=marked))
    if mistake not in IN_THE_CONCLUSION:
        document.append(paragraph(say("find-the-error.carried"), _by_chance(flawed), tone=Tone.REMARK))
    if rest := flawed.right[step - 1 :]:
        before, move = flawed.before
        told = _pivot(notation, before, move) if move else say("find-the-error.right-first")
        document += [
            Heading(say("find-the-error.right-run"), 3),
            *_steps(notation, rest, step, told),
            paragraph(Narrator(notation).test_met(rest[-1][0])),
        ]
    return [*document, paragraph(right_result(flawed), tone=Tone.RESULT)]


def right_result(flawed: Flawed) -> Inline:
    x, value = flawed.optimum
    point = Math(f"x^* = {maths.point(x)}")
    return say(f"outcome.optimal-{flawed.form.problem.sense}", point=point, value=value)
