"""A run of the simplex on two variables, drawn over the feasible region."""

from itertools import groupby

from exgen.document.blocks import Document, paragraph
from exgen.document.plane import region_figure
from exgen.lp.certificate import Ray
from exgen.lp.numbers import ZERO, Vector
from exgen.lp.problem import Status
from exgen.lp.region import Stretch
from exgen.simplex.proof import certificate
from exgen.simplex.trace import Trace
from exgen.text import Math, say


def visited(trace: Trace) -> list[Vector]:
    """The points of the run in the problem's own variables; a pivot that stays put adds none."""
    points = (trace.form.original_point(step.tableau.point()) for step in trace.steps)
    return [point for point, _ in groupby(points)]


def explain_path(trace: Trace) -> Document:
    """A few sentences and the figure; nothing unless the problem has two variables."""
    problem = trace.problem
    if len(problem.objective) != 2:
        return []
    path = visited(trace)
    last = Math(f"P_{{{len(path) - 1}}}")
    outside = sum(not problem.is_feasible(point) for point in path)
    is_empty = trace.status is Status.INFEASIBLE
    topic = "plane" if trace.has_phase_one else "big-m"
    sentences = (
        say("plane.run", last=last, count=len(path)),
        say(f"{topic}.run-outside", count=outside) if outside and not is_empty else "",
        say("plane.run-stalls") if trace.pivots >= len(path) > 1 else "",
        say(f"{topic if is_empty else 'plane'}.run-{trace.status}", last=last),
        say("plane.key") if problem.constraints else "",
    )
    proof = certificate(trace)
    escape = Stretch(proof.point, proof.direction, ZERO) if isinstance(proof, Ray) else None
    figure = region_figure(problem, objective=not is_empty, optimum=trace.x, path=path, escape=escape)
    return [paragraph(*sentences), figure]
