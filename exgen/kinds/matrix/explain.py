"""One iteration in matrix form, in the order of the notes: the basis, the criteria and the step."""

from exgen.document import maths
from exgen.document.blocks import Array, Document, column, formula, paragraph
from exgen.document.tableaux import Notation
from exgen.grading.layouts.bases.basis import MatrixBasis
from exgen.grading.layouts.bases.matrix import columns_label
from exgen.grading.layouts.bases.symbols import index
from exgen.lp.linalg import identity, take_columns, transpose
from exgen.simplex.tableau import Move, Tableau
from exgen.simplex.trace import Action, Step
from exgen.text import Inline, Math, joined, say, series
from exgen.topics.bases.explain import decision, driving_out, indices
from exgen.topics.narration.iteration import Narrator
from exgen.topics.narration.standard import objective_symbol


def iteration(narrator: Narrator, step: Step, basis: MatrixBasis) -> Document:
    if narrator.is_brief:
        return _in_brief(narrator, step, basis)
    tableau, move = step.tableau, step.move
    symbols = _symbols(narrator, tableau)
    document = [*([paragraph(symbols)] if symbols else []), *_matrices(narrator, tableau, basis)]
    if step.action is Action.DRIVE_OUT and move:
        return [*document, paragraph(driving_out(narrator, step)), *_new_solution(narrator, tableau, move)]
    if move is None:
        fails = (
            say("simplex.phase-one-fails", value=tableau.value) if step.action is Action.INFEASIBLE else ""
        )
        return [*document, paragraph(_criteria(narrator, tableau), fails)]
    return [
        *document,
        paragraph(_criteria(narrator, tableau), *_choices(narrator, step, move)),
        *_new_solution(narrator, tableau, move),
        *narrator.degeneracy(tableau, move),
    ]


def _symbols(narrator: Narrator, tableau: Tableau) -> Inline:
    letter = Math(narrator.notation.style.nonbasic)
    return narrator.once(say("matrix.symbols", n=letter, **narrator.words(tableau)))


def _sets(notation: Notation, basis: MatrixBasis, tableau: Tableau) -> tuple[str, str]:
    nonbasic = f"I_{notation.style.nonbasic} = {indices(notation, tableau.nonbasic)}"
    return f"I_B = {indices(notation, basis.columns)}", nonbasic


def _in_brief(narrator: Narrator, step: Step, basis: MatrixBasis) -> Document:
    notation, tableau, move = narrator.notation, step.tableau, step.move
    nonbasic, product = tableau.nonbasic, columns_label(notation).tex
    is_identity = basis.inverse == identity(len(basis.columns))
    found: list[tuple[str | Array, ...]] = [
        ("B^{-1} = I",) if is_identity else ("B^{-1} =", Array(basis.inverse)),
        ("B^{-1}b =", column(tableau.rhs)),
    ]
    found += [(f"{product} =", Array(take_columns(tableau.rows, nonbasic)))] if nonbasic else []
    costs = Math(maths.point(tableau.costs[j] for j in nonbasic))
    defined = say("matrix.gamma", n=Math(notation.style.nonbasic), entries=costs)
    gamma = narrator.once(defined, Math(rf"\gamma = {costs.tex}"))
    sets = series((*map(Math, _sets(notation, basis, tableau)), *([gamma] if nonbasic else [])))
    reached = say("matrix.reached", **_point(notation, tableau.apply(move))) if move else ""
    return [
        paragraph(say("matrix.sets", sets=sets)),
        formula(*found),
        paragraph(decision(narrator, step), reached),
    ]


def _point(notation: Notation, tableau: Tableau) -> dict[str, Inline]:
    value = f"{objective_symbol(notation, tableau.phase)} = {maths.number(tableau.value)}"
    return {"point": Math(maths.point(tableau.point())), "value": Math(value)}


def _matrices(narrator: Narrator, tableau: Tableau, basis: MatrixBasis) -> Document:
    notation, nonbasic = narrator.notation, tableau.nonbasic
    n, product = notation.style.nonbasic, columns_label(notation).tex
    sets = formula(*_sets(notation, basis, tableau))
    columns, values = take_columns(tableau.rows, nonbasic), column(tableau.rhs)
    if basis.inverse == identity(len(basis.columns)):
        given = [("B = B^{-1} =", Array(basis.inverse))]
        found = [("B^{-1}b = b =", values), (f"{product} = {n} =", Array(columns))]
    else:
        given = [("B =", Array(basis.submatrix(basis.columns))), ("B^{-1} =", Array(basis.inverse))]
        found = [("B^{-1}b =", values), (f"{product} =", Array(columns))]
    if not nonbasic:
        return [sets, formula(*given, found[0])]
    gamma = (
        rf"\gamma = c_{n} - ({product})^T c_B =",
        column(basis.costs[j] for j in nonbasic),
        "-",
        Array(transpose(columns)),
        column(basis.basic_costs),
        "=",
        column(tableau.costs[j] for j in nonbasic),
    )
    return [sets, formula(*given, *found), formula(gamma)]


def _criteria(narrator: Narrator, tableau: Tableau) -> Inline:
    notation, improving = narrator.notation, tableau.improving_columns()
    if not improving:
        return say("matrix.optimal" if tableau.nonbasic else "matrix.no-nonbasic")
    negative = series(
        Math(rf"\gamma_{{{index(notation, j)}}} = {maths.number(tableau.costs[j])}") for j in improving
    )
    named: dict[str, Inline] = {"entries": negative, "count": len(improving)}
    failed = narrator.once(say("matrix.not-optimal", **named), say("matrix.still-negative", **named))
    return joined((failed, _unboundedness(narrator, tableau)))


def _unboundedness(narrator: Narrator, tableau: Tableau) -> Inline:
    notation, matrix = narrator.notation, columns_label(narrator.notation)
    if free := tableau.unbounded_columns():
        return say("matrix.unbounded", matrix=matrix, variable=notation.variable(free[0]))
    return narrator.once(say("matrix.not-unbounded", matrix=matrix, count=len(tableau.improving_columns())))


def _choices(narrator: Narrator, step: Step, move: Move) -> list[Inline]:
    ratios = Math(narrator.least_ratio(step.tableau, move))
    return [
        narrator.entering(step, move),
        narrator.once(say("matrix.ratio-test", ratios=ratios), say("matrix.ratios", ratios=ratios)),
        narrator.tie(step, move),
        say("matrix.leaves", variable=narrator.notation.variable(step.tableau.leaving(move))),
        narrator.once(say("matrix.moving")),
    ]


def _new_solution(narrator: Narrator, tableau: Tableau, move: Move) -> Document:
    notation, after = narrator.notation, tableau.apply(move)
    point = after.point()
    moved = (
        "x_B =",
        column(tableau.rhs),
        f"- {maths.number(step)}" if (step := point[move.enter]) != 1 else "-",
        column(tableau.column(move.enter)),
        "=",
        column(point[j] for j in tableau.basis),
    )
    return [formula(moved), paragraph(say("matrix.new-solution", **_point(notation, after)))]
