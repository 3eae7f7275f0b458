"""What the student is given and asked."""

from dataclasses import replace
from fractions import Fraction

from exgen.document.blocks import Cell, Document, Mark, Subquestion, Table, paragraph, subquestion_labels
from exgen.document.tableaux import TableauLine, lay_out, objective_label, rhs_label
from exgen.kinds.read_tableau.facts import Given
from exgen.text import Inline, Math, say
from exgen.topics.narration.iteration import cost_words

_OF_THE_TABLEAU = {
    "x": Fraction(40, 3),
    "value": Fraction(20, 3),
    **dict.fromkeys(("feasible", "degenerate", "optimal", "unbounded"), Fraction(6)),
    "marked": Fraction(12),
}
_OF_THE_NEXT_PIVOT = {"pivots": 20, "bland": 12, "next-value": 6, "next-degenerate": 6}
_BASIS, _STOP = Fraction(12), Fraction(12)


def weights(given: Given) -> dict[str, Fraction]:
    """By question. Where the method stops, those on the next pivot have one answer, and share its weight."""
    scale = Fraction(1) if given.bland else _STOP / sum(_OF_THE_NEXT_PIVOT.values())
    ahead = {question: weight * scale for question, weight in _OF_THE_NEXT_PIVOT.items()}
    return ({"basis": _BASIS} if given.hides_basis else {}) | _OF_THE_TABLEAU | ahead


def labels(given: Given) -> dict[str, str]:
    return dict(zip(weights(given), subquestion_labels(given.is_part), strict=False))


def statement(given: Given) -> Document:
    notation, worth = given.notation, weights(given)
    # Above a part stands the problem, whose z may be the opposite of the tableau's.
    is_opposite = given.is_part and notation.sense() is not notation.form.problem.sense
    own_z = say("read-tableau.opposite-z") if is_opposite else ""
    layout = say("read-tableau.layout", corner=Math(notation.style.corner), **cost_words(notation, 2))
    return [
        paragraph(say(f"read-tableau.given-{notation.sense()}"), own_z, layout),
        _without_basis(given) if given.hides_basis else notation.table(given.tableau, given.marked.move),
        paragraph(say("read-tableau.task")),
        *(
            Subquestion(label, _question(given, question), worth[question] / sum(worth.values()))
            for question, label in labels(given).items()
        ),
    ]


def _question(given: Given, question: str) -> Inline:
    variable, marked = given.notation.variable, given.marked
    row: Inline = (
        say("read-tableau.constraint-row", row=marked.row + 1)
        if given.hides_basis
        else say("cells.row", variable=variable(given.tableau.basis[marked.row]))
    )
    return say(f"read-tableau.ask-{question}", enter=variable(marked.column), row=row)


def _without_basis(given: Given) -> Table:
    """No row names its variable. z has a column, if the style's signs make its row an equation."""
    notation, tableau, style = given.notation, given.tableau, given.notation.style
    has_z = notation.corner_sign() == -notation.cost_sign()

    def line(label: Inline, entries: list[Cell], z: Inline, rhs: Inline) -> TableauLine[Cell]:
        return TableauLine(Cell(label), [*entries, *[Cell(z)] * has_z], Cell(rhs))

    def row(i: int) -> list[Cell]:
        marked = given.marked.row, given.marked.column
        return [Cell(a, Mark.PIVOT if (i, j) == marked else Mark.NONE) for j, a in enumerate(tableau.rows[i])]

    names = [Cell(notation.variable(j)) for j in range(len(tableau.names))]
    costs, z = list(map(Cell, notation.costs(tableau))), Fraction(1 if style.corner == "z" else -1)
    grid = lay_out(
        style,
        line("", names, Math("z"), rhs_label(style)),
        [line("", row(i), 0, b) for i, b in enumerate(tableau.rhs)],
        line(objective_label(style), costs, z, notation.corner(tableau)),
    )
    table = Table(grid.cells, grid.row_rules, grid.column_rules)
    if style.objective_label:
        return table
    return replace(
        table, rows=tuple(cells[1:] for cells in grid.cells), column_rules=(grid.column_rules[1] - 1,)
    )
