"""A lecturer's own problem gets a tableau from its simplex run, and an illegal pivot to ask about."""

from exgen.document.programs import fits_a_page
from exgen.errors import InputError
from exgen.exercise import Exercise
from exgen.kinds.read_tableau.facts import (
    HIDDEN_BASIS,
    Given,
    NextStep,
    ReadTableauData,
    candidates,
    case_of,
    faults,
    hiding_basis,
    named,
)
from exgen.lp.standard import standard_form
from exgen.simplex.tableau import Tableau
from exgen.simplex.trace import Action
from exgen.text import say
from exgen.topics.shown_tableau import in_basis
from exgen.topics.tableau_kind import reference


def adopted(exercise: Exercise) -> Exercise:
    form = standard_form(exercise.problem)
    if not 0 < len(form.rows) < len(form.columns):
        raise InputError(say("read-tableau.errors.shape"))
    if not fits_a_page([(*row, b) for row, b in zip(form.rows, form.rhs, strict=True)]):
        raise InputError(say("given.tableau-too-large"))
    if not exercise.data_as(ReadTableauData).basis:
        exercise = exercise.with_data(basis=exercise.start_basis or _basis_on_the_way(exercise))
    if not (data := exercise.data_as(ReadTableauData)).marked:
        exercise = exercise.with_data(marked=_most_tempting(in_basis(exercise.problem, data.basis)))
    if HIDDEN_BASIS in exercise.properties and not data.hidden_basis:
        exercise = hiding_basis(exercise)
    Given.of(exercise)
    return exercise


def _basis_on_the_way(exercise: Exercise) -> list[str]:
    """The last tableau of phase II that has a pivot ahead, or else the final one."""
    trace = reference(exercise)
    tableaux = [s.tableau for s in trace.steps if s.tableau.phase == 2 and s.action is not Action.PRICE_OUT]
    if not tableaux:
        raise InputError(say("read-tableau.errors.infeasible"))
    if len(tableaux[0].rows) < len(trace.form.rows):
        raise InputError(say("read-tableau.errors.redundant"))
    chosen = next((each for each in reversed(tableaux) if case_of(each) is NextStep.IMPROVABLE), tableaux[-1])
    return [chosen.names[j] for j in chosen.basis]


def _most_tempting(tableau: Tableau) -> tuple[str, str]:
    """A nonzero entry with a single fault, if there is one."""
    illegal = [pivot for pivot in candidates(tableau) if faults(tableau, pivot)]
    if not illegal:
        raise InputError(say("read-tableau.errors.all-legal"))
    return named(
        tableau, min(illegal, key=lambda p: (not tableau.rows[p.row][p.column], len(faults(tableau, p))))
    )
