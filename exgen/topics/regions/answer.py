"""What a problem comes to, found by comparing vertices."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

from exgen.document import maths
from exgen.grading.conclusion import Outcome
from exgen.lp.numbers import ZERO, Vector, least, negated
from exgen.lp.problem import Problem, Status
from exgen.lp.region import Region, region_of
from exgen.lp.standard import slacks_at
from exgen.text import Inline, Math, joined, say, series


@dataclass(frozen=True, slots=True)
class Answer:
    problem: Problem
    status: Status
    points: tuple[Vector, ...] = ()
    """The best of the points compared, in order of their coordinates."""
    value: Fraction = ZERO
    is_unique: bool = False

    @property
    def outcome(self) -> Outcome:
        points = tuple([(*point, *slacks_at(self.problem, point)) for point in self.points])
        return Outcome(self.status, points, self.value, self.problem)

    def written(self) -> dict[str, object]:
        """As a submission holds it."""
        return {
            "status": self.status,
            **({"objective": self.value, "x": self.points[0]} if self.points else {}),
        }

    def sentence(self) -> Inline:
        sense = self.problem.sense
        if self.points:
            point = Math(f"x^* = {maths.point(self.points[0])}")
            return say(f"outcome.optimal-{sense}", point=point, value=self.value)
        return say(f"outcome.unbounded-{sense}" if self.status is Status.UNBOUNDED else "outcome.infeasible")

    def key(self, vertices: Sequence[Vector]) -> Inline:
        """The result with the vertices, for marking by hand."""
        listed = series(Math(maths.point(vertex)) for vertex in vertices)
        others = say("graphical.key-others") if self.points and not self.is_unique else ""
        return joined(
            (self.sentence(), others, say("graphical.key-vertices", points=listed) if vertices else "")
        )


def best_of(problem: Problem, values: Mapping[Vector, Fraction], *, may_be_unique: bool = True) -> Answer:
    """The answer that comparing these points gives."""
    points, reached = list(values), list(values.values())
    best = least(reached if problem.sense.sign > 0 else negated(reached))
    return Answer(
        problem,
        Status.OPTIMAL,
        tuple(sorted(points[k] for k in best)),
        reached[best[0]],
        may_be_unique and len(best) == 1,
    )


def answer_in(region: Region) -> Answer:
    return _answer_to(region.problem)


@lru_cache(maxsize=64)
def _answer_to(problem: Problem) -> Answer:
    region = region_of(problem)
    if region.is_empty or (not region.is_bounded and region.escape()):
        return Answer(problem, Status.INFEASIBLE if region.is_empty else Status.UNBOUNDED)
    # A region with no vertex is the plane, or has whole lines for edges: any point of one stands for all.
    points = region.vertices or [edge.base for edge in region.edges] or [(ZERO, ZERO)]
    best = best_of(problem, {point: problem.value_at(point) for point in points})
    face = region.level(best.points[0])
    return best if (face.is_point if face else region.is_bounded) else replace(best, is_unique=False)
