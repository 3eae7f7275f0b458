"""One iteration of the revised simplex: multipliers, pricing, Yᵏ, the tableau and the update."""

from exgen.document import maths
from exgen.document.blocks import Array, Cell, Document, Mark, Table, Tone, column, formula, paragraph
from exgen.grading.layouts.bases.basis import MatrixBasis
from exgen.grading.layouts.bases.revised import ETA, VALUES
from exgen.grading.layouts.bases.revised_tableau import elementary, eta
from exgen.grading.layouts.bases.symbols import index
from exgen.kinds.revised.form import examined, inverse_heading
from exgen.lp.linalg import identity, times
from exgen.lp.numbers import dot
from exgen.simplex.tableau import Move, Tableau
from exgen.simplex.trace import Action, Step
from exgen.text import Inline, Math, say, series
from exgen.topics.bases.explain import decision, driving_out, row
from exgen.topics.narration.iteration import Narrator


def iteration(narrator: Narrator, step: Step, basis: MatrixBasis, before: MatrixBasis | None) -> Document:
    if narrator.is_brief:
        return _in_brief(narrator, step, basis)
    tableau, move, enter = step.tableau, step.move, examined(step)
    symbols = narrator.once(say("revised.symbols"))
    document = [
        *([paragraph(symbols)] if symbols else []),
        *_start(basis, before),
        *_pricing(narrator, tableau, basis),
        paragraph(*_decision(narrator, step)),
    ]
    if enter is not None:
        k = index(narrator.notation, enter)
        product = Array(basis.inverse), column(basis.a(enter)), "=", column(tableau.column(enter))
        document.append(formula((f"Y^{{{k}}} = B^{{-1}} A^{{{k}}} =", *product)))
    document.append(_table(narrator, step, basis, enter))
    if move is not None:
        return [*document, *_change(narrator, step, basis, move)]
    if enter is not None:
        return [*document, paragraph(say("revised.unbounded", variable=narrator.notation.variable(enter)))]
    if step.action is Action.OPTIMAL:
        duals = say(
            "revised.duals-reduced" if basis.dropped else "revised.duals",
            multipliers=Math(maths.point(basis.multipliers)),
        )
        document.append(paragraph(duals, tone=Tone.REMARK))
    return document


def _in_brief(narrator: Narrator, step: Step, basis: MatrixBasis) -> Document:
    """The prices and the choice in a line, then the tableau with the entering column and η beside it."""
    tableau, move, notation = step.tableau, step.move, narrator.notation
    prices, variables = (
        series(-tableau.costs[j] for j in tableau.nonbasic),
        notation.variables(tableau.nonbasic),
    )
    table = _table(narrator, step, basis, examined(step))
    if move is not None and move.row is not None:
        beside: tuple[Inline, ...] = (ETA, *eta(tableau.column(move.enter), move.row), "")
        rows = tuple((*line, Cell(entry)) for line, entry in zip(table.rows, beside, strict=True))
        table = Table(rows, table.row_rules, (*table.column_rules, len(rows[0]) - 1))
    priced = say("revised.prices", prices=prices, variables=variables) if tableau.nonbasic else ""
    return [paragraph(priced, decision(narrator, step), narrator.once(say("revised.layout"))), table]


def _start(basis: MatrixBasis, before: MatrixBasis | None) -> Document:
    """x̄, ū and z̄; B⁻¹ itself comes from the last update, except at the start or once rows are dropped."""
    values, inverse = basis.tableau.rhs, Array(basis.inverse)
    document: Document = []
    if before is None and basis.inverse == identity(len(values)):
        document.append(formula("B = B^{-1} = I", (r"\bar{x} = b =", column(values))))
    elif before is None or before.constraints != basis.constraints:
        document.append(
            formula(
                ("B =", Array(basis.submatrix(basis.columns))),
                ("B^{-1} =", inverse),
                (r"\bar{x} = B^{-1} b =", column(values), r"\ge 0"),
            )
        )
    multipliers = r"\bar{u}^T = c_B^T B^{-1} =", row(basis.basic_costs), inverse, "=", row(basis.multipliers)
    objective = rf"\bar{{z}} = c_B^T \bar{{x}} = {maths.number(dot(basis.basic_costs, values))}"
    return [*document, formula(multipliers, objective)]


def _pricing(narrator: Narrator, tableau: Tableau, basis: MatrixBasis) -> Document:
    def priced(variable: int) -> tuple[str | Array, ...]:
        j, cost = index(narrator.notation, variable), basis.costs[variable]
        result = f"- {maths.factor(cost)} = " if cost else "= "
        return (
            rf"z_{{{j}}} - c_{{{j}}} = \bar{{u}}^T",
            column(basis.a(variable)),
            result + maths.number(-tableau.costs[variable]),
        )

    if not tableau.nonbasic:
        return []
    rule = narrator.once(say("revised.pricing"))
    return [*([paragraph(rule)] if rule else []), formula(*map(priced, tableau.nonbasic))]


def _decision(narrator: Narrator, step: Step) -> tuple[Inline, ...]:
    tableau = step.tableau
    match step.action, step.move:
        case Action.ITERATE, move if move:
            return narrator.test_failed(tableau), narrator.entering(step, move)
        case Action.DRIVE_OUT, _:
            return (driving_out(narrator, step),)
        case Action.UNBOUNDED, _:
            variable = narrator.notation.variable(tableau.unbounded_columns()[0])
            return narrator.test_failed(tableau), say("revised.examine", variable=variable)
        case _:
            return (narrator.stop(step),)


def _table(narrator: Narrator, step: Step, basis: MatrixBasis, enter: int | None) -> Table:
    """c_B, x_B, x̄ and B⁻¹, with z̄ and ū below, and the entering column beside."""
    notation, tableau, size = narrator.notation, step.tableau, len(basis.columns)
    lines: list[list[Inline]] = [[Math("c_B"), Math("x_B"), VALUES, *inverse_heading(size)]]
    for j, value, entries in zip(basis.columns, tableau.rhs, basis.inverse, strict=True):
        lines.append([basis.costs[j], notation.variable(j), value, *entries])
    lines.append(["", "", dot(basis.basic_costs, tableau.rhs), *basis.multipliers])
    rows = [tuple(map(Cell, line)) for line in lines]
    if enter is None:
        return Table(tuple(rows), (1, size + 1), (2, 3))
    pivots = (
        Cell(y, Mark.PIVOT if Move(enter, i) == step.move else Mark.NONE)
        for i, y in enumerate(tableau.column(enter))
    )
    beside = Cell(notation.variable(enter)), *pivots, Cell(-tableau.costs[enter])
    return Table(
        tuple((*line, cell) for line, cell in zip(rows, beside, strict=True)), (1, size + 1), (2, 3, size + 3)
    )


def _change(narrator: Narrator, step: Step, basis: MatrixBasis, move: Move) -> Document:
    tableau, r = step.tableau, move.row
    assert r is not None
    is_ordinary = step.action is Action.ITERATE
    matrix, name = elementary(eta(tableau.column(move.enter), r), r), rf"E_{{{r + 1}}}(\eta)"
    inverse = Array(matrix), Array(basis.inverse), "=", Array(times(matrix, basis.inverse))
    return [
        paragraph(
            narrator.ratio_test(step, move) if is_ordinary else "",
            narrator.once(say("revised.update", r=r + 1), "" if is_ordinary else say("revised.update-again")),
        ),
        formula(
            (rf"\tilde{{B}}^{{-1}} = {name} B^{{-1}} =", *inverse),
            (rf"\tilde{{x}} = {name} \bar{{x}} =", column(tableau.apply(move).rhs)),
        ),
        *(narrator.degeneracy(tableau, move) if is_ordinary else []),
    ]
