"""Text that may be a solver's or freely typed is read both ways, and the readings are compared."""

import re
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from exgen.errors import InputError, LineError
from exgen.files.limits import Limits
from exgen.files.solver_formats.claims import TEXTBOOK_SIGN, Claim, SolverFormat, Source
from exgen.files.solver_formats.refusals import GrammarError
from exgen.lp.problem import FREE, Bounds, Constraint, Problem, Relation
from exgen.syntax.names import variable_name
from exgen.text import say

# `1.500`, `2e1` and `xl` are one thing to a solver, and may be another to whoever typed them.
_DOUBTFUL = re.compile(r"(?<![\w.])(?:[1-9][0-9]{0,2}\.[0-9]{2}0(?![0-9eE])|[0-9]+[eE][0-9])|x[0-9]?[lio]\b")


def settled(
    solver: SolverFormat, claim: Claim, source: Source, as_typed: Callable[[], Problem], limits: Limits
) -> Problem:
    try:
        own = solver.problem(source, limits)
    except GrammarError as error:
        return _typed_instead(error, as_typed, limits) if claim is Claim.LIKELY else as_typed()
    try:
        typed = as_typed()
    except InputError:
        if claim is Claim.POSSIBLE and _may_be_mistyped(source.text, own):
            raise
        return own
    if _meaning(own) == _meaning(typed):
        return typed  # It keeps `x <= 4` a constraint, in its place, as the tableau is expected to show it.
    if claim is Claim.LIKELY:
        return own
    if TEXTBOOK_SIGN.search(source.text):
        return typed
    if limits is Limits.ROWS and _only_adds_signs(own, typed):
        return own
    raise _undecided(solver, source, own, typed)


def _only_adds_signs(own: Problem, typed: Problem) -> bool:
    """Whether the solver has the same rows, and its default signs go against none of them."""
    ranges = _ranges(typed).values()
    is_opposed = any((lower or 0) < 0 or (upper is not None and upper <= 0) for lower, upper in ranges)
    return not is_opposed and _meaning(replace(own, bounds=(FREE,) * len(own.bounds))) == _meaning(typed)


def _may_be_mistyped(text: str, own: Problem) -> bool:
    """Whether a solver takes in its stride what a typed problem is refused for, such as `a` beside `A`."""
    names = {name.lower() for name in own.names or own.variables}
    spellings = {word for word in re.findall(r"[^\W\d]\w*", text) if word.lower() in names}
    return len(spellings) > len(names) or bool(_DOUBTFUL.search(text))


def _typed_instead(error: GrammarError, as_typed: Callable[[], Problem], limits: Limits) -> Problem:
    """The typed rules may stand in only where they let no variable below zero, as the solver's might not.

    Nor may they for integers, since LINDO's `INT` means binary.
    """
    try:
        typed = as_typed()
    except InputError:
        raise error from None
    ranges = _ranges(typed).values() if limits is Limits.ROWS else typed.bounds
    if typed.integer or any(lower is None or lower < 0 for lower, _ in ranges):
        raise error
    return typed


def _undecided(solver: SolverFormat, source: Source, own: Problem, typed: Problem) -> InputError:
    ranges = _ranges(typed)
    for name in own.names or own.variables:
        key = variable_name(name)
        limited = re.search(rf"(?i)(?<!\w){re.escape(name)} ?(?:<= ?(?:-|0(?![\d.]))|>= ?-)", source.text)
        if limited and _ranges(own).get(key) != ranges.get(key):
            cause = say("solvers.two-signs", name=name, format=solver.name)
            return LineError(source.text.count("\n", 0, limited.start()) + 1, cause)
    return InputError(say("solvers.two-readings", format=solver.name))


def _names(problem: Problem) -> list[str]:
    return [variable_name(name) for name in problem.names or problem.variables]


def _is_limit(row: Constraint) -> bool:
    return sum(map(bool, row.coefficients)) == 1


def _ranges(problem: Problem) -> dict[str, Bounds]:
    """Each variable's bounds, narrowed by the rows in which it stands alone."""
    ranges = list(problem.bounds)
    for row in filter(_is_limit, problem.constraints):
        [(j, coefficient)] = [(j, a) for j, a in enumerate(row.coefficients) if a]
        relation, limit = row.relation if coefficient > 0 else row.relation.flipped, row.rhs / coefficient
        stated = Bounds(
            None if relation is Relation.LE else limit, None if relation is Relation.GE else limit
        )
        ranges[j] = ranges[j].within(stated)
    return dict(zip(_names(problem), ranges, strict=True))


def _meaning(problem: Problem) -> object:
    """What is left without the order of rows and variables, and the choice between a bound and a row."""

    def terms(coefficients: tuple[Fraction, ...]) -> tuple[tuple[str, Fraction], ...]:
        return tuple(sorted((name, a) for name, a in zip(_names(problem), coefficients, strict=True) if a))

    halves = {
        (terms(half.coefficients), half.rhs)
        for row in problem.constraints
        for half in (row, row.negated())
        if half.relation is not Relation.GE and not _is_limit(row)
    }
    ranges = {name: bounds for name, bounds in _ranges(problem).items() if bounds != Bounds()}
    integers = {_names(problem)[j] for j in problem.integer}
    return problem.sense, terms(problem.objective), problem.constant, halves, ranges, integers
