"""What the kinds share in telling which variants are equally hard."""

from collections.abc import Hashable

from exgen.generation.request import Request
from exgen.generation.shortest_path import shortest_run
from exgen.lp.region import Region
from exgen.simplex.method import Method
from exgen.simplex.primal import PRIMAL
from exgen.simplex.rules import Rule
from exgen.simplex.trace import Trace


def run_hurdles(trace: Trace, rule: Rule, method: Method = PRIMAL) -> tuple[Hashable, ...]:
    """The artificial variables to add, and the pivots of the shortest legal path."""
    return trace.steps[0].tableau.artificials, shortest_run(trace, rule, method)


def plane_hurdles(region: Region) -> tuple[Hashable, ...]:
    """The vertices that are not read off an axis, and whether the region goes on without end."""
    return sum(map(all, region.vertices)), region.is_bounded


def one_for_each(request: Request, *names: str) -> list[Request]:
    """The request with each of these mutually exclusive properties, unless it has chosen among them."""
    return [request] if any(map(request.wants, names)) else [request.adding(str(name)) for name in names]
