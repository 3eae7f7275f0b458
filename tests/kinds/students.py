"""Students who take a path of their own through an exercise of kind matrix, revised or dictionary."""

import json
import re
from dataclasses import replace

from exgen.document.work import Work
from exgen.grading.layouts.bases.setups import setups
from exgen.kinds import kind_of
from exgen.lp.problem import Problem
from exgen.lp.standard import standard_form
from exgen.simplex.primal import PRIMAL
from exgen.simplex.tableau import Move
from exgen.simplex.trace import Action, Step
from exgen.topics.tableau_form import answer_of
from exgen.topics.tableau_kind import reference


def openings(exercise):
    return list(setups(reference(exercise), kind_of(exercise).system(exercise)))


def page(exercise, basis, move=None, action=Action.ITERATE):
    """A faultless iteration in any basis, with any pivot."""
    tableau = basis.tableau if basis.phase == 1 else basis.tableau.without_artificials()
    return kind_of(exercise).written(Step(tableau, action, move), basis)


def pivoting(exercise, *swaps):
    """The pages of the pivots `("x1", "x4")`, legal or not, and the page of the basis that they end in."""
    basis, pages = openings(exercise)[0], []
    for enter, leave in swaps:
        names = basis.system.names
        move = Move(names.index(enter), basis.columns.index(names.index(leave)))
        pages.append(page(exercise, basis, move))
        basis = next(basis.changed_to(basis.tableau.apply(move).basis, basis.phase))
    return [*pages, page(exercise, basis)]


def wandering(exercise, basis, rng):
    """Right work with random legal pivots, rows in any order, and the end of phase I shown or not."""
    pages = []
    while True:
        basis = next(basis.changed_to(rng.sample(basis.columns, len(basis.columns)), basis.phase))
        tableau = basis.tableau if basis.phase == 1 else basis.tableau.without_artificials()
        action, move = PRIMAL.decide(tableau, exercise.rule, exercise.style.ties)
        if action is Action.ITERATE:
            move = rng.choice(tableau.legal_moves())
        if action is not Action.END_PHASE_ONE or rng.random() < 0.5:
            pages.append(page(exercise, basis, move, action))
        if action is Action.END_PHASE_ONE:
            basis = next(basis.changed_to([j for j in basis.columns if j < tableau.width], 2))
        elif move:
            basis = next(basis.changed_to(tableau.apply(move).basis, basis.phase))
        else:
            return Work.of({"iterations": pages, "answer": answer_of(reference(exercise))})


def renamed(work, names):
    """The work with its variables called otherwise."""
    text = re.sub(r"xa?\d+", lambda found: names.get(found[0], found[0]), json.dumps(work.value))
    return Work(json.loads(text))


def slack_names(exercise, spelling):
    """`spelling` gives the name of a slack from its place among them, its row and its column, from 1."""
    columns = standard_form(exercise.problem).columns
    slacks = [(j, column) for j, column in enumerate(columns, 1) if column.row is not None]
    return {column.name: spelling(k, column.row + 1, j) for k, (j, column) in enumerate(slacks, 1)}


SPELLINGS = {
    **{letter: lambda k, row, j, letter=letter: f"{letter}{k}" for letter in "styeSq"},
    "by-row": lambda k, row, j: f"s_{row}",
    "by-column": lambda k, row, j: f"s{j}",
    "letters": lambda k, row, j: "ghijklm"[k - 1],
}


def miscopied(exercise):
    """The exercise with one number of a constraint off by one, in every way."""
    problem = exercise.problem
    for i, row in enumerate(problem.constraints):
        a = row.coefficients
        changes = [replace(row, coefficients=(*a[:j], a[j] + 1, *a[j + 1 :])) for j in range(len(a))]
        for changed in (*changes, replace(row, rhs=row.rhs + (1 if row.rhs >= 0 else -1))):
            rows = (*problem.constraints[:i], changed, *problem.constraints[i + 1 :])
            yield replace(exercise, problem=replace(problem, constraints=rows))


def slipped(problem, rng):
    """The problem with one cost, coefficient or right-hand side off by one."""
    lines = [list(problem.objective), *([*row.coefficients, row.rhs] for row in problem.constraints)]
    line = rng.choice(lines)
    line[rng.randrange(len(line))] += 1
    rows = [
        (line[:-1], row.relation, line[-1]) for line, row in zip(lines[1:], problem.constraints, strict=True)
    ]
    return Problem.of(problem.sense, lines[0], rows, problem.bounds)
