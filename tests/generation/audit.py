"""Finds weak exercises as docs/exercises.md defines them, with HiGHS and none of the generator's checks."""

from collections import Counter

import highspy
import numpy as np

from exgen.dealing.selection import Selection, generate_exercises
from exgen.generation.request import Request
from exgen.kinds import kind_of
from tests.generation.drawing import doubts
from tests.generation.paths import Simplex

PIVOTED = ("simplex", "bounded", "matrix", "revised", "dual-simplex")
DRAWN = ("graphical", "vertices", "modelling")
NOISE = 1e-6


def span(rows, bounds, form):
    """The least and the greatest value of a linear form over a region; None if that is empty."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("presolve", "off")
    for lower, upper in bounds:
        highs.addVar(-np.inf if lower is None else float(lower), np.inf if upper is None else float(upper))
    columns = list(range(len(bounds)))
    for row in rows:
        low, high = (
            far if row.relation == side else float(row.rhs) for side, far in (("<=", -np.inf), (">=", np.inf))
        )
        highs.addRow(low, high, len(columns), columns, list(map(float, row.coefficients)))
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return None
    ends = []
    for sign in (1, -1):
        highs.changeColsCost(len(columns), columns, [sign * float(a) for a in form])
        highs.run()
        is_finite = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        ends.append(sign * (highs.getObjectiveValue() if is_finite else -np.inf))
    return ends


def overhang(rows, bounds, i):
    """How far the region of the other rows goes beyond row i."""
    row = rows[i]
    if (ends := span(rows[:i] + rows[i + 1 :], bounds, row.coefficients)) is None:
        return -np.inf
    below, above = float(row.rhs) - ends[0], ends[1] - float(row.rhs)
    return {"<=": above, ">=": below, "=": max(above, below)}[row.relation]


def is_idle(problem, j):
    """Whether moving it one way harms neither the objective nor any row."""
    worsens = {"min": 1, "max": -1, "<=": 1, ">=": -1}
    terms = [
        (problem.sense, problem.objective[j]),
        *((r.relation, r.coefficients[j]) for r in problem.constraints),
    ]
    return any(
        all(a == 0 if how == "=" else way * a * worsens[how] <= 0 for how, a in terms) for way in (1, -1)
    )


def of_problem(problem, asked, touching=0, outside_the_conflict=0):
    rows, bounds, size = list(problem.constraints), problem.bounds, len(problem.bounds)
    used = np.array(problem.matrix) != 0
    found = {
        "useless-variable": any(is_idle(problem, j) for j in range(size)),
        "independent-halves": not np.linalg.matrix_power(used.T @ used, size).all(),
        "one-variable-rows": (used.sum(axis=1) == 1).mean() > 1 / 2,
    }
    if "redundant-row" in asked:
        equations = [i for i, row in enumerate(rows) if row.relation == "="]
        del rows[equations[-1]]
    overhangs = [overhang(rows, bounds, i) for i in range(len(rows))]
    touches = sum(abs(each) < NOISE for each in overhangs)
    implied = sum(each < -NOISE for each in overhangs)
    found["redundant-row"] = implied > outside_the_conflict or touches > touching
    if span(rows, bounds, [0] * size):
        is_fixed = [np.ptp(span(rows, bounds, form)) < NOISE for form in np.eye(size)]
        found["useless-variable"] |= any(is_fixed)
        found["one-point"] = all(is_fixed)
        found["flat-region"] = any(
            np.ptp(span(rows, bounds, row.coefficients)) < NOISE for row in rows if row.relation != "="
        )
    return {name for name, held in found.items() if held}


def of_path(exercise):
    start, problem = exercise.start_basis, exercise.problem
    if optimal := (exercise.data.value or {}).get("optimal_basis"):
        start = [*optimal, f"x{len(problem.bounds) + len(problem.constraints)}"]
    _, model = kind_of(exercise).outcome(exercise)
    due = 2 if "cycling" in exercise.properties else max(2, model - 1)
    fewest = Simplex(problem, exercise.rule, start, exercise.kind == "dual-simplex").fewest_pivots(due)
    return {"single-pivot"} if fewest < 2 else {"shortcut"} if fewest < due else set()


def faults(exercise):
    """For an exercise whose size and length were left to the generator."""
    is_drawn = exercise.kind in DRAWN and len(exercise.problem.bounds) == 2
    is_on_rows, asked = exercise.kind == "row-basis", exercise.properties
    touching = (is_drawn or is_on_rows) and "degenerate" in asked
    outside = len(exercise.problem.constraints) - 3 if is_on_rows and "infeasible" in asked else 0
    found = of_problem(exercise.problem, asked, touching, outside)
    return (
        found
        | (doubts(exercise.problem) if is_drawn else set())
        | (of_path(exercise) if exercise.kind in PIVOTED else set())
    )


def tally(kind, count, properties=(), seed="audit", **options):
    """How many of `count` exercises have each fault, and how many are "weak" in any way."""
    selection = Selection(kind, Request(frozenset(properties), **options))
    found = map(faults, generate_exercises([selection], count, seed))
    return Counter(name for each in found if each for name in (*each, "weak"))
