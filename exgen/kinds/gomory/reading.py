"""A typed cut, as a constraint on the tableau's columns."""

import re
from dataclasses import dataclass, replace
from operator import add

from exgen.document.style import Style
from exgen.grading.halfspaces import halves, numbers_of, related
from exgen.grading.layouts.names import Naming
from exgen.grading.rubric import Rubric
from exgen.integer.cuts import on_columns, on_nonbasic
from exgen.kinds.gomory.setting import Setting
from exgen.lp.problem import Constraint, Relation
from exgen.syntax.constraints import Numbering, parse_constraints
from exgen.syntax.linear import NAME, NUMBER
from exgen.syntax.names import variable_name, with_plain_names
from exgen.syntax.numbers import decimal_places


@dataclass(frozen=True, slots=True)
class TypedCut:
    row: Constraint
    """A ≥ row, or else an equation."""
    places: int
    """The most decimal places among its numbers."""
    setting: Setting
    rubric: Rubric

    @property
    def has_slacks(self) -> bool:
        columns = zip(self.row.coefficients, self.setting.form.columns, strict=True)
        return any(a and column.row is not None for a, column in columns)

    @property
    def on_nonbasic(self) -> Constraint:
        """An equation goes on as the half that the vertex violates."""
        row = on_nonbasic(self.setting.tableau, self.row)
        return related(row.negated() if row.relation is Relation.EQ and row.rhs < 0 else row, Relation.GE)

    def turned(self) -> "TypedCut":
        return replace(self, row=related(self.row.negated(), Relation.GE))

    def is_written_as(self, due: Constraint) -> bool:
        """Up to a positive factor, or else in rounded decimals."""
        pairs = zip(numbers_of(due), numbers_of(self.row), strict=True)
        is_rounded = all(a == b or self.rubric.rounds_to(a, b, self.places) for a, b in pairs)
        return halves(self.row) == halves(due) or (self.row.relation is due.relation and is_rounded)

    def means(self, cut: Constraint) -> bool:
        """Whether it is that cut in any variables, perhaps made tighter by rounding down."""
        meaning, forms = self.setting.meaning, self.setting.equivalents(cut)
        return any(map(self.is_written_as, (cut, *forms))) or meaning(self.row) in map(meaning, forms)


def read_cut(text: str, setting: Setting, style: Style, rubric: Rubric) -> TypedCut | None:
    """An inequality, or the row with the new slack. InputError or None if it is neither."""
    form, text = setting.form, re.sub(r"(?<![^\W\d])([sxy]) (?=\d)", r"\1", with_plain_names(text))
    size, width = len(form.offsets), len(form.columns)
    rows = parse_constraints(_renumbered(text, setting, style), Numbering(size + width + 1)).rows
    rows = [row for row in rows if row.rhs or sum(map(bool, row.coefficients)) > 1] or rows
    if len(set(map(halves, rows))) != 1:
        return None  # Only its multiples and the signs of the variables may stand beside it.
    row, slack = rows[0], rows[0].coefficients[-1]
    if slack and row.relation is not Relation.EQ:
        return None
    own = on_columns(form, replace(row, coefficients=row.coefficients[:size]))
    columns = row.coefficients[size:-1]
    relation = (Relation.LE if slack > 0 else Relation.GE) if slack else row.relation
    cut = Constraint(tuple(map(add, own.coefficients, columns)), relation, own.rhs)
    places = max(map(decimal_places, re.findall(NUMBER, text)), default=0)
    return TypedCut(cut.negated() if relation is Relation.LE else cut, places, setting, rubric)


def _renumbered(text: str, setting: Setting, style: Style) -> str:
    """The problem's variables come first, then the columns, and last the new slack."""
    is_equation = bool(re.search("(?<![<>])=(?![<>])", text))
    form = setting.trace.form if is_equation else setting.form
    naming = Naming(style, replace(form, problem=replace(form.problem, names=())))
    names = set(map(variable_name, re.findall(NAME, text)))
    strangers = sorted((name for name in names if re.fullmatch(r"(?:[^x]|xs|sg)\d*", name)), reverse=True)
    if is_equation and len(strangers) == 1 < len(names):
        naming.learn(strangers[0], len(form.columns) - 1)  # Beside x3 and x4, s1 is the new slack.
    elif strangers and (highest := naming.column(strangers[0])) is not None:
        naming.learn(strangers[0], highest)  # It tells s1, s2 from s3, s4.

    def numbered(found: re.Match[str]) -> str:
        name = variable_name(found[0])
        if name in form.problem.variables:
            return name
        if (column := naming.column(name)) is None:
            return "x0" if re.fullmatch(r"[^\W\d]+\d+\W*", name) else found[0]
        return f"x{len(form.offsets) + column + 1}" if 0 <= column < len(form.columns) else "x0"

    return re.sub(NAME, numbered, text)
