"""The outcome of an integer problem by HiGHS, which shares no code with exgen's search."""

from dataclasses import replace
from math import isclose

import highspy
import numpy as np

FAR = 10_000
"""Integer variables are kept within this, since HiGHS may search an unbounded region without end."""


def _run(problem):
    highs = highspy.Highs()
    for option, value in (("output_flag", False), ("presolve", "off"), ("mip_rel_gap", 0.0)):
        highs.setOptionValue(option, value)
    columns = list(range(len(problem.bounds)))
    for j, (lower, upper) in enumerate(problem.bounds):
        far = FAR if j in problem.integer else np.inf
        highs.addVar(-far if lower is None else float(lower), far if upper is None else float(upper))
        highs.changeColCost(j, float(problem.sense.sign * problem.objective[j]))
        if j in problem.integer:
            highs.changeColIntegrality(j, highspy.HighsVarType.kInteger)
    for row in problem.constraints:
        low = -np.inf if row.relation == "<=" else float(row.rhs)
        high = np.inf if row.relation == ">=" else float(row.rhs)
        highs.addRow(low, high, len(columns), columns, list(map(float, row.coefficients)))
    assert highs.run() != highspy.HighsStatus.kError
    is_optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return problem.sense.sign * highs.getObjectiveValue() + float(problem.constant) if is_optimal else None


def highs_outcome(problem):
    """The status, and the value if there is one."""
    if _run(problem.relaxation()) is not None:
        value = _run(problem)
        return "infeasible" if value is None else "optimal", value
    any_point = _run(replace(problem, objective=tuple(0 * cost for cost in problem.objective)))
    return "infeasible" if any_point is None else "unbounded", None


def agrees(problem, status, value, x):
    due, best = highs_outcome(problem)
    if status != due or best is None:
        return status == due
    return problem.is_feasible(x) and problem.value_at(x) == value and isclose(value, best, abs_tol=1e-4)


def answer_agrees(problem, answer):
    """For the `answer` of a submission."""
    x = tuple(answer["x"][j].peek() for j in range(len(problem.objective)))
    return agrees(problem, answer["status"].text, answer["objective"].peek(), x)
