"""Chooses a change after which the optimum is one or two neat pivots away."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import islice
from typing import TYPE_CHECKING

from exgen.document.style import Style
from exgen.exercise import Exercise
from exgen.generation.properties import is_degenerate
from exgen.generation.request import Property, Request
from exgen.generation.retry import repeatedly
from exgen.generation.shortest_path import shortest_run
from exgen.generation.strict import keep_strong
from exgen.generation.weakness import exercise_weaknesses
from exgen.kinds.sensitivity.generate import NONBASIC_COST, stated_basis
from exgen.kinds.sensitivity.model import Basis
from exgen.kinds.sensitivity.reoptimise.changes import Change, NewCosts, NewRhs, NewRow, NewVariable
from exgen.kinds.sensitivity.reoptimise.rerun import Rerun
from exgen.lp.linalg import identity, transpose
from exgen.lp.numbers import Vector, dot, vector
from exgen.lp.problem import Constraint, Relation, Status
from exgen.lp.vectors import has_parallels
from exgen.topics.dual_simplex.start import ADDED

if TYPE_CHECKING:
    from exgen.generation.stream import Stream

REOPTIMISE = "reoptimise"
RHS, BASIC_COST, NEW_VARIABLE = "changed-rhs", "basic-cost", "new-variable"
DATA = (RHS, BASIC_COST, NONBASIC_COST, NEW_VARIABLE, ADDED)

MOST_PIVOTS = 2
PATIENCE = 150
PROBLEMS_FOR_TWO_PIVOTS = 8
DRAWS = 25
"""Of one datum's value, on one problem."""
ENTRIES = (0, 1, 1, 1, 2, 2, 3, 4)
MAX_STEPS = 12


def exercises(request: Request, stream: "Stream") -> Iterator[Exercise]:
    from exgen.generation.search import sources

    @cache
    def bases(asked: Request) -> Iterator[Basis]:
        source = replace(asked, properties=asked.properties & {Property.PHASE_ONE}, pivots=None)
        return map(stated_basis, sources(source, stream))

    def attempts(asked: Request) -> Iterator[Exercise | None]:
        """Two pivots are rarer than one, so they get the first problems to themselves."""
        datum, is_long = stream.pick(_data(asked)), stream.chance(60)
        for tried, basis in enumerate(bases(asked)):
            pivots = asked.pivots or (MOST_PIVOTS if is_long and tried < PROBLEMS_FOR_TWO_PIVOTS else None)
            change = _is_telling(basis) and neat_change(basis, datum, replace(asked, pivots=pivots), stream)
            names = [basis.tableau.names[j] for j in basis.tableau.basis]
            yield (
                Exercise(basis.problem).with_data(basis=names, changes=[change.stored()]) if change else None
            )

    return keep_strong(request, stream, attempts, exercise_weaknesses, PATIENCE)


def _data(request: Request) -> list[str]:
    """Left open, it is not a nonbasic cost, which few small problems can offer."""
    return list(filter(request.wants, DATA)) or [each for each in DATA if each != NONBASIC_COST]


def _is_telling(basis: Basis) -> bool:
    """B⁻¹ can be read off the tableau, and has to be."""
    return len(basis.slacks) == len(basis.inverse) and basis.inverse != identity(len(basis.inverse))


def chosen_change(basis: Basis, request: Request, stream: "Stream") -> Change | None:
    """For a problem that is given: a neat one if there is one, or else any that upsets the basis."""
    data = stream.shuffled(_data(request))
    neat = (neat_change(basis, datum, request, stream) for datum in data for _ in range(2))
    drawn = (change for datum in data for change in _drawn(basis, datum, stream))
    upsetting = (change for change in drawn if _upsets(_rerun(basis, change, request)))
    return next(filter(None, neat), None) or next(upsetting, None)


def neat_change(basis: Basis, datum: str, request: Request, stream: "Stream") -> Change | None:
    return next(
        (c for c in _drawn(basis, datum, stream) if is_neat(_rerun(basis, c, request), request)), None
    )


def _rerun(basis: Basis, change: Change, request: Request) -> Rerun:
    return Rerun(basis, change, Style(ties=request.ties), request.rule)


def _upsets(rerun: Rerun) -> bool:
    return not (rerun.start.is_feasible() and rerun.start.is_dual_feasible())


def is_neat(rerun: Rerun, request: Request) -> bool:
    """Small numbers, no tie and no shortcut, up to a new optimum that is not the origin."""
    from exgen.generation.search import is_handy

    if not (_upsets(rerun) and is_handy(rerun.start, request.max_denominator)):
        return False
    trace = rerun.trace
    tableaux = [step.tableau for step in trace.steps]
    return (
        trace.status is Status.OPTIMAL
        and trace.pivots in ([request.pivots] if request.pivots else range(1, MOST_PIVOTS + 1))
        and any(trace.x or ())
        and all(is_handy(t, request.max_denominator) and not is_degenerate(t) for t in tableaux)
        and all(t.costs[j] for t in tableaux for j in t.nonbasic)
        and shortest_run(trace, request.rule, rerun.method) == trace.pivots
    )


def _drawn(basis: Basis, datum: str, stream: "Stream") -> Iterator[Change]:
    draws = islice(repeatedly(_draw, basis, datum, stream), DRAWS)
    return iter(dict.fromkeys(filter(None, draws)))


def _draw(basis: Basis, datum: str, stream: "Stream") -> Change | None:
    problem, size = basis.problem, len(basis.problem.objective)
    if datum == RHS:
        values = _one_moved(problem.rhs, stream.between(0, len(problem.rhs) - 1), stream)
        return NewRhs(values) if values else None
    if datum == NEW_VARIABLE:
        return _new_variable(basis, stream)
    if datum == ADDED:
        return _new_row(basis, stream)
    variables = [j for j in range(size) if (j in basis.tableau.basis) == (datum == BASIC_COST)]
    values = _one_moved(problem.objective, stream.pick(variables), stream) if variables else ()
    return NewCosts(values) if values else None


def _one_moved(values: Vector, index: int, stream: "Stream") -> Vector:
    """By round steps of its own size. Nothing if it would vanish or change sign."""
    old = values[index]
    step = Fraction(10) ** max(0, len(str(abs(int(old)) // 2)) - 1 - (old % 10 != 0))
    new = old + step * stream.pick((-1, 1)) * stream.between(1, MAX_STEPS)
    return () if not new or new * old < 0 else (*values[:index], new, *values[index + 1 :])


def _new_line(others: list[Vector], stream: "Stream") -> Vector:
    """A row or a column that is like none of the others; nothing if the draw gives no such one."""
    line = vector(stream.pick(ENTRIES) for _ in others[0])
    is_new = len(line) == 1 or not any(has_parallels([line, other]) for other in others)
    return line if is_new and sum(map(bool, line)) >= min(2, len(line)) else ()


def _new_variable(basis: Basis, stream: "Stream") -> NewVariable | None:
    problem = basis.problem
    if not (column := _new_line(list(transpose(problem.matrix)), stream)):
        return None
    cost = Fraction(round(dot(basis.prices, column)) - problem.sense.sign * stream.between(0, 4))
    return NewVariable(cost, column) if cost else None


def _new_row(basis: Basis, stream: "Stream") -> NewRow | None:
    problem = basis.problem
    if not (entries := _new_line([*problem.matrix, problem.objective], stream)):
        return None
    level = dot(entries, basis.form.original_point(basis.tableau.point()))
    relation = stream.pick((Relation.LE, Relation.LE, Relation.GE))
    rhs = Fraction(round(level) - relation.slack_sign * stream.between(1, 6))
    return NewRow(Constraint(entries, relation, rhs)) if rhs > 0 else None
