"""The fields of one step, and the solution written into them."""

from exgen.document import forms, maths
from exgen.document.forms import Entry, Field, Repeat, Slot
from exgen.document.style import Style
from exgen.document.work import Work
from exgen.kinds.row_basis import symbols
from exgen.kinds.row_basis.method import RowMethod, levels
from exgen.kinds.row_basis.rows import RowRun, RowStep, direction_of, inverse_of
from exgen.text import Inline, Math, say
from exgen.topics.bases.form import copies, number_slot


def steps(run: RowRun, style: Style) -> Repeat:
    return Repeat(
        "iterations", "row-basis.step", lambda path: _fields(run, style, path), copies(run.trace.pivots)
    )


def _fields(run: RowRun, style: Style, path: str) -> list[Field]:
    method, size = run.method, len(run.problem.objective)
    indices: dict[str, Inline] = {str(i): i for i in range(1, len(run.trace.form.columns) + 1)}
    variables = [Math(maths.variable(name)) for name in run.problem.variables]
    places: list[Inline] = [say("row-basis.place", number=p) for p in range(1, size + 1)]
    first, second = (forms.variable(f"{path}.{key}", say(f"row-basis.{key}"), indices) for key in method.keys)
    is_primal, rows = method.is_primal, [Math(f"i = {i}") for i in indices]
    seconds, hint = (rows if is_primal else places), say(f"row-basis.{method.name}.products-hint")
    product = Math(symbols.product(method, "h" if is_primal else "k", "i"))
    if is_primal:
        middle = [
            first,
            forms.vector(f"{path}.direction", say("row-basis.direction"), variables, optional=True),
        ]
    else:
        middle = [forms.vector(f"{path}.slacks", Math("b_i - A_i x"), rows, optional=True), first]
    return [
        _basis(path, Math(f"{style.dual_letter}_B"), size, indices),
        forms.matrix(f"{path}.inverse", Math(symbols.INVERSE), variables, places, optional=True),
        forms.vector(f"{path}.x", Math("x"), variables),
        *middle,
        forms.vector(f"{path}.products", product, seconds, hint, optional=True),
        forms.vector(f"{path}.ratios", say("row-basis.ratios"), seconds, say("row-basis.ratios-hint")),
        second,
    ]


def _basis(path: str, y: Math, size: int, indices: dict[str, Inline]) -> Field:
    """One grid, so that each component of y_B stands under its index."""
    labels = (say("row-basis.basic-index", number=p + 1) for p in range(size))
    rows = (
        Slot(f"{path}.basis.{p}", Entry.VARIABLE, each, forms.options(indices))
        for p, each in enumerate(labels)
    )
    values = (number_slot(f"{path}.y.{p}", y, p + 1) for p in range(size))
    return Field(say("row-basis.basis", y=y), ((Math("B"), *rows), (y, *values)))


def written(step: RowStep, method: RowMethod) -> dict[str, object]:
    basis, tableau = step.basis, step.basis.tableau
    rows = range(len(tableau.names))
    page: dict[str, object] = {"basis": [i + 1 for i in basis.columns], "inverse": inverse_of(basis)}
    page |= {"x": step.x, "y": tableau.rhs}
    if not method.is_primal:
        page["slacks"] = [None if i in basis.columns else levels(tableau)[i] for i in rows]
    if step.first is None:
        return page
    page[method.keys[0]] = step.first + 1
    if method.is_primal:
        page["direction"] = direction_of(basis, step.first)
    seconds = rows if method.is_primal else basis.columns
    page["products"] = list(map(step.products.get, seconds))
    if step.second is not None:
        page |= {"ratios": list(map(step.ratios.get, seconds)), method.keys[1]: step.second + 1}
    return page


def solution(run: RowRun) -> Work:
    outcome = run.outcome
    optimum: dict[str, object] = (
        {"objective": outcome.value, "x": outcome.points[0]} if outcome.points else {}
    )
    pages = [written(step, run.method) for step in run.steps]
    return Work.of({"iterations": pages, "answer": optimum | {"status": outcome.status}})
