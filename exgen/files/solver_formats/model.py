"""What a reader has found so far, and the one place where that becomes a `Problem`."""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from exgen.errors import InputError, LineError
from exgen.files.limits import Limits
from exgen.files.solver_formats.refusals import GrammarError
from exgen.lp.numbers import ZERO
from exgen.lp.problem import BINARY, MAX_ROWS, MAX_VARIABLES, Bounds, Constraint, Problem, Relation, Sense
from exgen.syntax.linear import Linear
from exgen.syntax.numbers import parse_number, quoted
from exgen.text import say

MAX_NAME = 255

Limit: TypeAlias = Fraction | float
"""A bound or a right-hand side. The only floats are the two infinities."""


class Row(NamedTuple):
    line: int
    terms: dict[str, Fraction]
    relation: Relation
    rhs: Fraction


@dataclass
class Variable:
    name: str
    line: int
    limits: dict[Relation, Limit] = field(default_factory=dict)
    """The bounds that the file states: the lower one under >=, the upper one under <=."""
    bounds_line: int = 0
    integer_line: int = 0
    is_binary: bool = False


@dataclass
class Model:
    infinity: float = 1e30
    """A limit this large is no limit."""
    ignores_case: bool = False
    default_lower: Limit = ZERO
    keeps_rows: bool = False
    """Whether `x >= 0` among the constraints stays one, in a format with a section for bounds."""
    clips_binaries: bool = False
    """Whether a binary variable may have wider bounds, which then do not count."""
    sense: Sense = Sense.MIN
    objective: Linear | None = None
    rows: list[Row] = field(default_factory=list)
    variables: dict[str, Variable] = field(default_factory=dict)
    units: dict[str, int] = field(default_factory=dict)
    """The words seen only as in `<= 40 ore`, and their first line."""

    def key(self, name: str) -> str:
        return name.lower() if self.ignores_case else name

    def variable(self, name: str, line: int) -> Variable:
        """The variable of that name, which is new if none has it yet."""
        if (key := self.key(name)) not in self.variables:
            if len(self.variables) == MAX_VARIABLES:
                raise LineError(line, say("solvers.too-many-variables", limit=MAX_VARIABLES))
            if len(name) > MAX_NAME:
                raise LineError(line, say("solvers.long-name", name=quoted(name), limit=MAX_NAME))
            self.variables[key] = Variable(name, line)
        return self.variables[key]

    def known(self, name: str, line: int) -> Variable:
        if self.key(name) not in self.variables:
            raise GrammarError(line, say("solvers.unknown-variable", name=quoted(name)))
        return self.variables[self.key(name)]

    def number(self, text: str, line: int) -> Fraction:
        try:
            value = parse_number(text)
        except InputError as error:
            raise LineError(line, error.message) from error
        if abs(value) >= self.infinity or float(value) >= self.infinity:
            raise LineError(line, say("solvers.infinite-coefficient", number=quoted(text)))
        return value

    def is_infinite(self, numeral: str) -> bool:
        word = numeral.lower().lstrip("+-")
        return word in ("inf", "infinity", "∞") or float(word.replace(",", ".")) >= self.infinity

    def set_objective(self, sense: str, objective: Linear, line: int) -> None:
        if self.objective is not None:
            raise LineError(line, say("solvers.second-objective"))
        self.sense, self.objective = Sense(sense[:3].lower()), objective

    def add_row(self, expression: Linear, relation: Relation, limit: Limit, line: int) -> None:
        if isinstance(limit, float):
            _check_infinite(relation, limit, line)
            return
        if len(self.rows) == MAX_ROWS + 2 * MAX_VARIABLES:  # Some may yet turn out to be bounds.
            raise too_many_rows(self.rows[MAX_ROWS].line)
        self.rows.append(Row(line, dict(expression.terms), relation, limit - expression.constant))

    def set_bound(self, variable: Variable, relation: Relation, limit: Limit, line: int) -> None:
        if isinstance(limit, float):
            _check_infinite(relation, limit, line)
        variable.limits |= dict.fromkeys(_sides_of(relation), limit)
        variable.bounds_line = line

    def set_bound_once(self, variable: Variable, relation: Relation, limit: Limit, line: int) -> None:
        """Where it is not certain that a later bound replaces an earlier one."""
        if any(variable.limits.get(side, limit) != limit for side in _sides_of(relation)):
            raise LineError(line, say("solvers.second-bound", name=quoted(variable.name)))
        self.set_bound(variable, relation, limit, line)

    def set_integer(self, variable: Variable, line: int, *, binary: bool = False) -> None:
        variable.integer_line = variable.integer_line or line
        variable.is_binary |= binary

    def refuse_unused_integers(self) -> None:
        """A misspelt name would leave the variable that was meant continuous."""
        used = {
            *(self.objective.terms if self.objective else ()),
            *(key for row in self.rows for key in row.terms),
        }
        for key, variable in self.variables.items():
            if variable.integer_line and not (key in used or variable.limits):
                raise GrammarError(
                    variable.integer_line, say("solvers.unknown-variable", name=quoted(variable.name))
                )

    def problem(self, limits: Limits) -> Problem:
        for key, line in self.units.items():
            raise GrammarError(line, say("solvers.unit", name=quoted(self.variables[key].name)))
        if self.objective is None or not self.variables:
            raise GrammarError(1, say("solvers.no-objective" if self.variables else "solvers.no-variable"))
        bounds = {key: self._bounds(variable) for key, variable in self.variables.items()}
        rows = self.rows
        if limits is Limits.ROWS:
            bounds = {key: _unrepeated(key, each, rows) for key, each in bounds.items()}
        elif not self.keeps_rows:
            rows = [row for row in rows if not _absorbed(row, bounds, limits is Limits.BOUNDS)]
        if len(rows) > MAX_ROWS:
            raise too_many_rows(rows[MAX_ROWS].line)
        keys, names = self._order()
        return Problem(
            self.sense,
            self.objective.coefficients(keys),
            tuple(Constraint(Linear(row.terms).coefficients(keys), row.relation, row.rhs) for row in rows),
            tuple(bounds[key] for key in keys),
            self.objective.constant,
            names,
            tuple(j for j, key in enumerate(keys) if self.variables[key].integer_line),
        )

    def _bounds(self, variable: Variable) -> Bounds:
        lower = variable.limits.get(Relation.GE, self.default_lower)
        upper = variable.limits.get(Relation.LE, math.inf)
        if Relation.GE not in variable.limits and upper < lower:
            raise GrammarError(
                variable.bounds_line, say("solvers.negative-upper", name=quoted(variable.name))
            )
        bounds = Bounds(*(None if isinstance(limit, float) else limit for limit in (lower, upper)))
        if not variable.is_binary:
            return bounds
        if not (self.clips_binaries or all(0 <= limit <= 1 for limit in variable.limits.values())):
            raise bounded_binary(variable)
        return bounds.within(BINARY)

    def _order(self) -> tuple[list[str], tuple[str, ...]]:
        """The order of writing and the author's names; but x1..xn go by their numbers, and need no names."""
        numbered = [f"x{j}" for j in range(1, len(self.variables) + 1)]
        if set(numbered) == set(self.variables):
            names = [self.variables[key].name for key in numbered]
            return numbered, () if names == numbered else tuple(names)
        return list(self.variables), tuple(variable.name for variable in self.variables.values())


def _sides_of(relation: Relation) -> tuple[Relation, ...]:
    return (Relation.GE, Relation.LE) if relation is Relation.EQ else (relation,)


def bounded_binary(variable: Variable) -> LineError:
    """Some solvers keep the bound, and some drop it."""
    return LineError(variable.bounds_line, say("solvers.bounded-binary", name=quoted(variable.name)))


def too_many_rows(line: int) -> LineError:
    return LineError(line, say("solvers.too-many-rows", limit=MAX_ROWS))


def _check_infinite(relation: Relation, limit: float, line: int) -> None:
    if relation is not (Relation.LE if limit > 0 else Relation.GE):
        raise LineError(line, say("solvers.no-number", limit=f"{relation} {'+' if limit > 0 else '-'}∞"))


def _unrepeated(key: str, bounds: Bounds, rows: list[Row]) -> Bounds:
    """Without the ends that a row states already, which would make a second row of each."""
    stated = {(row.relation, row.rhs) for row in rows if row.terms == {key: 1}}
    ends = zip((Relation.GE, Relation.LE), bounds, strict=True)
    return Bounds(*(None if (side, end) in stated else end for side, end in ends))


def _absorbed(row: Row, bounds: dict[str, Bounds], prefer_bounds: bool) -> bool:
    """Move a sign into `bounds`, or with `prefer_bounds` any limit on one variable, where there is room."""
    if list(row.terms.values()) != [1] or row.relation is Relation.EQ or (row.rhs and not prefer_bounds):
        return False
    [key] = row.terms
    lower, upper = bounds[key]
    if row.relation is Relation.GE and (lower is None or lower == 0 <= row.rhs):
        bounds[key] = Bounds(row.rhs, upper)
    elif row.relation is Relation.LE and upper is None and (lower is None or lower < row.rhs):
        bounds[key] = Bounds(lower, row.rhs)
    else:
        return False
    return True
