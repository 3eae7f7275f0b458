"""The variables of a typed problem: which they are, in what order, and with what bounds."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from exgen.errors import InputError, LineError
from exgen.files.limits import Limits
from exgen.files.problem_integers import Declarations, Said
from exgen.lp.numbers import ONE, ZERO
from exgen.lp.problem import FREE, Bounds, Constraint, Problem, Relation, Sense
from exgen.syntax.linear import Linear
from exgen.syntax.names import variable_name
from exgen.syntax.numbers import quoted
from exgen.syntax.problems.name_lists import check_count
from exgen.syntax.problems.statements import Free, Row
from exgen.syntax.problems.tokens import Is, Tokens
from exgen.text import say

MAX_GAPS = 3
"""Of x1..xn, so many may go unmentioned. With more, the numbers are labels, as in x11, x12, x21, x22."""

_NUMBERED = re.compile(r"x[1-9]\d?")
_GENERIC = re.compile(r"([^\W\d_]+?)(?:_?[ijk]{1,2})?")
_SLACK = re.compile(r"[setuw]\d*")
_PRODUCT = re.compile(r"[a-z]_?\d+[xy]_?\d+")
_LETTERS = "a-z"
"""The family of the single letters."""

Rows = list[tuple[int, Row]]


@dataclass(frozen=True, slots=True)
class Model:
    """What the statements say, each with its line."""

    sense: Sense
    objective: Linear
    line: int
    rows: Rows
    free: list[tuple[int, Free]]
    typed: Sequence[Tokens]
    said: Sequence[Said]

    def spellings(self) -> dict[str, str]:
        """Each name as it was first typed."""
        words = [token.text for tokens in self.typed for token in tokens if token.is_word]
        return {variable_name(word): word for word in reversed(words)}


def as_problem(model: Model, limits: Limits) -> Problem:
    used = _used(model)
    _refuse_strays(model, used)
    _refuse_exponents(model, used)
    names = _in_order(used)
    real = frozenset(free.variable for _, free in model.free if free.unless_signed)
    integers = Declarations(model.said, used, partial(_meant_by, used=used), real).integers()
    sets = {name: each for name, each in integers.items() if each}
    if limits is Limits.ROWS:
        rows = [row for _, row in _for_each_variable(model, sorted(used, key=names.index)).rows]
        bounds = dict.fromkeys(names, FREE) | sets
    else:
        rows, bounds = _rows_and_bounds(_for_each_variable(model, used), used, sets, limits is Limits.BOUNDS)
    spelled = model.spellings()
    is_numbered = names == [f"x{j}" for j in range(1, len(names) + 1)]
    problem = Problem(
        model.sense,
        model.objective.coefficients(names),
        tuple(Constraint(row.expression.coefficients(names), row.relation, row.end) for row in rows),
        tuple(bounds.get(name, Bounds()) for name in names),
        model.objective.constant,
        () if is_numbered else tuple(spelled.get(name, name) for name in names),
        tuple(j for j, name in enumerate(names) if name in integers),
    )
    problem.check_size()
    return problem


def _family(name: str) -> str:
    """What `x1`, `x_12` and `x_a` have in common."""
    found = re.fullmatch(r"([^\W\d_]+)(?:_\w+|\d\w*)['+-]*", name)
    return found[1] if found else _LETTERS if len(name.rstrip("'^+-")) == 1 else ""


def _used(model: Model) -> list[str]:
    """In the order of writing."""
    expressions = [model.objective, *(row.expression for _, row in model.rows if not row.variable)]
    used = list(dict.fromkeys(name for expression in expressions for name in expression.terms))
    spelled = model.spellings()
    for line, name in _alone(model):
        is_gap = name[-2:].isdecimal() and name not in spelled  # As x14 is in `x11, ..., x23`.
        if not is_gap and not _meant_by(name, used):
            if not all(map(_NUMBERED.fullmatch, (name, *used))):
                raise LineError(line, say("typed-problem.unused", name=quoted(name)))
            used.append(name)
    check_count(len(used))
    return used


def _alone(model: Model) -> list[tuple[int, str]]:
    """The variables that are given a sign or a bound."""
    bounded = [(line, row.variable) for line, row in model.rows if row.variable]
    return bounded + [(line, free.variable) for line, free in model.free]


def _meant_by(name: str, used: Sequence[str]) -> list[str]:
    """`y >= 0` and `y_j >= 0` speak of y1, y2, ...; `x >= 0` of all the variables, if none is an x."""
    if name in used:
        return [name]
    if (found := re.fullmatch(r"(\D+)(\d{2,})", name)) and {found[1] + j for j in found[2]} <= set(used):
        return [found[1] + j for j in found[2]]  # x_{1,2}
    letter = found[1] if (found := _GENERIC.fullmatch(name)) else None
    return [each for each in used if _family(each) == letter] or (list(used) if letter == "x" else [])


def _in_order(used: list[str]) -> list[str]:
    if used and all(map(_NUMBERED.fullmatch, used)):
        numbers = [int(name[1:]) for name in used]
        if max(numbers) < 10 or (min(numbers) < 10 and max(numbers) - len(numbers) <= MAX_GAPS):
            return [f"x{j}" for j in range(1, max(numbers) + 1)]
    if len({name.rstrip("0123456789") for name in used}) == 1:
        return sorted(used, key=lambda name: (len(name), name))
    return used


def _refuse_strays(model: Model, used: Sequence[str]) -> None:
    """A unit, a parameter or a slip of the finger must not become one more variable."""
    signed, spelled = {name for said in model.said for name in said.names}, model.spellings()
    constrained = {name for _, row in model.rows for name in row.expression.terms}
    are_unrelated = constrained and not {*map(_family, constrained)} & {*map(_family, model.objective.terms)}
    for name in (name for name in used if name not in signed):
        rows = [(line, row) for line, row in model.rows if name in row.expression.terms]
        line, typed = rows[0][0] if rows else model.line, quoted(spelled.get(name, name))
        if _PRODUCT.fullmatch(name):
            raise LineError(line, say("syntax.not-linear", text=typed))
        if _is_stray(name, [row for _, row in rows], model.objective, used) or (are_unrelated and not rows):
            raise LineError(line, say("typed-problem.stray", name=typed))


def _is_stray(name: str, rows: Sequence[Row], objective: Linear, used: Sequence[str]) -> bool:
    family, is_costed = _family(name), name in objective.terms
    kin = [other for other in used if family and other != name and _family(other) == family]
    if family != _LETTERS and any(other in objective.terms for other in kin):
        return False
    is_apart = name[0] != "x" and all(name in row.apart for row in rows)
    is_added = all(row.relation is Relation.EQ and abs(row.expression.terms[name]) == 1 for row in rows)
    if rows and is_added and (_SLACK.fullmatch(name) or (family and not is_apart)):
        return False
    return (is_apart and not is_costed) or (len(rows) + is_costed == 1 and len(used) > 1 and not kin)


def _refuse_exponents(model: Model, used: Sequence[str]) -> None:
    """Where e1 is a variable, `2e1` was hardly meant as twenty."""
    for name in (name for name in used if re.fullmatch(r"e\d+", name)):
        numbers = (token.text for tokens in model.typed for token in tokens if token.kind is Is.NUMBER)
        for glued in (text for text in numbers if text.lower().endswith(name)):
            raise InputError(
                say("typed-problem.exponent", text=quoted(glued), parted=f"{glued[: -len(name)]} {name}")
            )


def _for_each_variable(model: Model, used: Sequence[str]) -> Model:
    """`x >= 0` speaks of every variable whose sign is not otherwise stated."""
    signed = {row.variable for _, row in model.rows if row.variable in used and not row.end}
    free = [
        (line, replace(each, variable=name))
        for line, each in model.free
        for name in _meant_by(each.variable, used)
        if name == each.variable or name not in signed
    ]
    stated = signed | {
        each.variable for _, each in free if not each.unless_signed or each in (f for _, f in model.free)
    }

    def spread(row: Row) -> Iterator[Row]:
        if row.variable is None or row.variable in used:
            yield row
            return
        for name in _meant_by(row.variable, used):
            if row.end or name not in stated:
                yield replace(row, expression=Linear({name: ONE}, -row.end))

    return replace(model, rows=[(line, each) for line, row in model.rows for each in spread(row)], free=free)


def _rows_and_bounds(
    model: Model, used: Sequence[str], sets: Mapping[str, Bounds], prefer_bounds: bool
) -> tuple[list[Row], dict[str, Bounds]]:
    """Each variable takes at most one bound on each side, a sign before any other; the rest stay rows.

    `sets` has the ranges of the variables that are said to lie in a set, such as {0, 1}.
    """
    ends: dict[tuple[str, Relation], tuple[int, Row]] = {}
    for line, row in sorted(model.rows, key=lambda each: bool(each[1].end)):
        frees = row.relation is Relation.GE and row.end < 0
        if row.variable and (row.is_bound or not row.end or frees or (prefer_bounds and row.end > 0)):
            ends.setdefault((row.variable, row.relation), (line, row))
    taken = {id(row) for _, row in ends.values()}
    rows = [row for _, row in model.rows if id(row) not in taken and not (row.variable and not row.end)]
    signs = [line for line, r in ends.values() if r.relation is Relation.GE and not r.end and not r.is_bound]
    free = {each.variable: (line, each) for line, each in model.free}

    def bounds(name: str) -> Bounds:
        (line, lower), (_, upper) = (ends.get((name, side), (0, None)) for side in (Relation.GE, Relation.LE))
        highest = upper.end if upper else None
        if lower and not lower.end and name in free and not free[name][1].unless_signed:
            raise LineError(free[name][0], say("typed-problem.free-and-signed", name=name, line=line))
        if name in sets:
            return Bounds(lower.end if lower else None, highest).within(sets[name])
        if lower or name in free or (highest is not None and highest <= 0):
            return Bounds(lower.end if lower else None, highest)
        if signs and not any(row.variable == name and row.relation is Relation.GE for row in rows):
            raise LineError(min(signs), say("typed-problem.no-sign", name=name))
        return Bounds(ZERO, highest)

    return rows, {name: bounds(name) for name in used}
