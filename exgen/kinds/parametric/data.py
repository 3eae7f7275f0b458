"""Between an exercise's `data` and the tableau with parameters that it describes."""

from msgspec import Struct

from exgen.errors import InputError
from exgen.exercise import Exercise
from exgen.kinds.parametric.model import ParametricTableau, Place
from exgen.simplex.tableau import Tableau
from exgen.syntax.linear import parse_linear
from exgen.syntax.names import variable_name
from exgen.text import say
from exgen.topics.ranging.reading import PARAMETERS, affine
from exgen.topics.ranging.regions import Affine
from exgen.topics.ranging.writing import affine_typed
from exgen.topics.shown_tableau import ShownBasis, shown_tableau

MAX_CELLS = 8
MAX_CELL_DIGITS = 6


class VaryingCell(Struct, frozen=True):
    row: str
    column: str
    value: str


class ParametricData(ShownBasis, frozen=True):
    cells: tuple[VaryingCell, ...] = ()


def family_of(exercise: Exercise) -> ParametricTableau:
    tableau, listed = shown_tableau(exercise), exercise.data_as(ParametricData).cells
    if not 1 <= len(listed) <= MAX_CELLS:
        raise InputError(say("parametric.errors.cells", most=MAX_CELLS))
    cells = {}
    for k, cell in enumerate(listed):
        try:
            cells[_place(tableau, cell)] = _value(cell)
        except InputError as error:
            raise InputError(say("given.at", place=f"data.cells.{k}", cause=error.message)) from None
    if len(cells) < len(listed):
        raise InputError(say("parametric.errors.repeated-cell"))
    return ParametricTableau(tableau, cells, bool(exercise.part))


def with_family(exercise: Exercise, family: ParametricTableau) -> Exercise:
    names, basis = family.tableau.names, family.tableau.basis
    cells = [
        {
            "row": "costs" if row is None else names[basis[row]],
            "column": "rhs" if column is None else names[column],
            "value": affine_typed(value),
        }
        for (row, column), value in family.cells.items()
    ]
    return exercise.with_data(basis=[names[j] for j in basis], cells=cells)


def _place(tableau: Tableau, cell: VaryingCell) -> Place:
    rows = {tableau.names[j]: i for i, j in enumerate(tableau.basis)} | {"costs": None}
    columns = {tableau.names[j]: j for j in tableau.nonbasic} | {"rhs": None}
    row, column = variable_name(cell.row), variable_name(cell.column)
    if row not in rows or column not in columns or (row, column) == ("costs", "rhs"):
        raise InputError(
            say("parametric.errors.no-such-cell", rows=", ".join(rows), columns=", ".join(columns))
        )
    return rows[row], columns[column]


def _value(cell: VaryingCell) -> Affine:
    value = affine(parse_linear(cell.value), PARAMETERS.get)
    sizes = (max(abs(n.numerator), n.denominator) for n in (value.constant, value.slope))
    if not value.slope or max(sizes) >= 10**MAX_CELL_DIGITS:
        raise InputError(say("parametric.errors.value"))
    return value
