"""The outcome of any problem, with or without integer variables."""

from dataclasses import replace

from exgen.integer.tree import Branching, Fate, branch_and_bound, subproblem
from exgen.lp.numbers import ZERO
from exgen.lp.problem import Bounds, Problem, Status
from exgen.simplex.solver import solve
from exgen.simplex.trace import Trace


def integer_optimum(problem: Problem) -> Trace:
    """A run of the simplex that has the problem's outcome, point and value.

    It is the run on the problem with the integer variables fixed at their optimal values, or on an
    infeasible node if there is no integer point. With rational data, a problem that has an integer point and
    an unbounded relaxation is unbounded.
    """
    root = solve(problem.relaxation())
    if root.status is Status.INFEASIBLE or not problem.integer:
        return root
    if root.status is Status.UNBOUNDED:
        any_point = integer_optimum(replace(problem, objective=(ZERO,) * len(problem.objective)))
        return root if any_point.status is Status.OPTIMAL else any_point
    nodes = list(branch_and_bound(problem, root, Branching.NEAREST_HALF))
    x = next((node.x for node in reversed(nodes) if node.fate is Fate.INTEGER), None)
    if x is None:
        return solve(subproblem(problem, nodes[-1].branches))
    fixed = (Bounds(x[j], x[j]) if j in problem.integer else each for j, each in enumerate(problem.bounds))
    return solve(replace(problem, bounds=tuple(fixed), integer=()), keep_bounds=True)
