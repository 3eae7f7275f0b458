"""Marks the graphical method. Each stage is judged on the problem that the student drew."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from exgen.document import maths
from exgen.document.forms import YES_OR_NO
from exgen.document.programs import written_out
from exgen.document.work import Work
from exgen.grading.conclusion import Conclusion
from exgen.grading.marker import Marker, Part
from exgen.grading.marks import Finding, Marks
from exgen.grading.mistakes import idea
from exgen.grading.rubric import Rubric
from exgen.kinds.graphical.conflict import conflict_among, keeping
from exgen.kinds.graphical.form import SHAPES, row_choices, shape_of
from exgen.kinds.graphical.lines import lie_on, lines_found, mark_lines
from exgen.lp.numbers import ZERO, Vector, dot, plus, product
from exgen.lp.problem import Problem, Status
from exgen.lp.region import Region, region_of
from exgen.text import Inline, Math, joined, say, series
from exgen.topics.regions.answer import Answer, answer_in, best_of
from exgen.topics.regions.names import constraint_names, solves, tight_at, violation
from exgen.topics.regions.points import (
    Listed,
    are_beyond_chance,
    is_like,
    meant,
    read_list,
    read_point,
)
from exgen.topics.regions.verdicts import VertexComparison

LINES, REGION, GRADIENT = Fraction(1, 4), Fraction(5, 8), Fraction(1, 8)
"""Shares of the work that comes before the conclusion."""
VERTICES = 5
"""The weight of the vertices, or of the conflict, against 1 for the region's shape."""
OPTIMUM = 5
"""The weight of the conclusion, against 1 for whether the optimum is unique."""

_OUTCOMES_OF_SHAPE = {
    "empty": {Status.INFEASIBLE},
    "bounded": {Status.OPTIMAL},
    "unbounded": {Status.OPTIMAL, Status.UNBOUNDED},
}


def mark(problem: Problem, work: Work, rubric: Rubric) -> Marks:
    marker, work, region = Marker(rubric), work.without_dashes(), region_of(problem)
    stages = plus(rubric.setup, rubric.iterations)
    drawn = region
    if problem.constraints:
        part = marker.part(say("graphical.lines"), product(stages, LINES))
        drawn = region_of(mark_lines(part, work["lines"], problem))

    # An empty region needs no gradient, so its share goes to finding the conflict.
    part = marker.part(
        say("graphical.region"), product(stages, REGION + GRADIENT if region.is_empty else REGION)
    )
    listed = read_list(part, work["vertices"], 2, [*region.vertices, *drawn.vertices])
    points = [item.point for item in listed if item.point]
    own, misreading = _own_region(region, drawn, set(points))
    shapes = [shape_of(own)] if own is not region else []
    name = say("graphical.region")
    shape = part.expect_choice(
        work["region"], name, SHAPES, shape_of(region), own=shapes, code="region-shape"
    )
    is_misjudged = shape is not None and shape not in (shape_of(region), *shapes)
    if misreading:
        part.wrong(*misreading, work["vertices"], weight=VERTICES, share=Fraction(1, 2))
    elif is_misjudged and ((shape == "empty" and not listed) or (own.is_empty and listed)):
        part.forfeit(VERTICES)
    elif own.is_empty:
        _mark_conflict(part, work["conflict"], problem)
    else:
        _mark_vertices(part, work["vertices"], listed, own, region)

    aims = [problem.objective]
    if not region.is_empty:
        aims += _mark_gradient(
            marker.part(say("graphical.gradient"), product(stages, GRADIENT)), work["gradient"], problem
        )
    excused = _OUTCOMES_OF_SHAPE[shape] if shape and is_misjudged else set()
    followed = list(_own_answers(own, aims, points))
    _mark_conclusion(
        marker, work["answer"], VertexComparison(answer_in(region), followed, not region.is_bounded, excused)
    )

    lines = lines_found(marker, work["lines"], problem)
    if _is_foreign(problem, lines, work["gradient"], points) and lie_on(work["lines"], points):
        return marker.disowned()
    # A shape or a conflict can be guessed.
    has_few_lines = 2 * sum(lines) < len(problem.constraints)
    if has_few_lines and not (any(map(any, own.vertices)) and are_beyond_chance(points, own.vertices)):
        marker.discount(Finding("missing-work", say("graphical.unbacked")), [part])
    return marker.marks()


def _is_foreign(problem: Problem, lines: list[bool], gradient: Work, points: Sequence[Vector]) -> bool:
    """Lines were drawn, but they, the gradient and the vertices have little to do with these data."""
    if len(lines) < 2 or 2 * sum(lines) >= len(lines):
        return False
    aim = [gradient[j].peek() or ZERO for j in range(2)]
    costs = sorted(map(abs, problem.objective))
    has_gradient = any(aim) and min(map(abs, aim)) * costs[1] == max(map(abs, aim)) * costs[0]
    vertices = [any(is_like(point, v) for v in region_of(problem).vertices) for point in points if all(point)]
    return not has_gradient and not any(vertices)


def _mark_conclusion(marker: Marker, node: Work, comparison: VertexComparison) -> None:
    right, part = comparison.right, marker.part(say("form.answer"), marker.rubric.answer)
    conclusion = Conclusion(marker, node, right.problem, right.outcome)
    part.right(OPTIMUM)
    comparison.mark(conclusion, part)
    sound = [answer for answer in (right, *comparison.own) if answer.points]
    if conclusion.status is Status.OPTIMAL and sound and part.worth:
        due, *others = ("yes" if answer.is_unique else "no" for answer in sound)
        name, why = say("graphical.unique"), idea("optimal-edge")
        part.expect_choice(node["unique"], name, YES_OR_NO, due, own=others, code="optimal-edge", why=why)


def _own_region(
    right: Region, drawn: Region, points: set[Vector]
) -> tuple[Region, tuple[str, Inline] | None]:
    """The region that these vertices belong to, and the mistake that led to it unless a line did."""
    distances = [
        len(points ^ set(region.vertices)) for region in ([right] if drawn is right else [right, drawn])
    ]
    own = drawn if drawn.vertices and distances[-1] < distances[0] else right
    # Finding one vertex too many or too few is a slip of its own.
    # A vertex lies on two of the boundaries, whichever side of them is taken.
    if len(points) > 1 and min(distances) > 1 and all(len(tight_at(right.problem, p)) > 1 for p in points):
        for code, i, problem in _misreadings(right.problem):
            if all(map(problem.is_feasible, points)) and set(region_of(problem).vertices) == points:
                row = written_out(right.problem.constraints[i])
                told = say(f"graphical.{code}", number=i + 1, constraint=row)
                return region_of(problem), (code, joined((told, idea(code))))
    return own, None


def _misreadings(problem: Problem) -> Iterator[tuple[str, int, Problem]]:
    rows = problem.constraints
    for i in range(len(rows)):
        yield "constraint-left-out", i, replace(problem, constraints=(*rows[:i], *rows[i + 1 :]))
    for i, row in enumerate(rows):
        flipped = replace(row, relation=row.relation.flipped)
        yield "wrong-half-plane", i, replace(problem, constraints=(*rows[:i], flipped, *rows[i + 1 :]))


def _mark_vertices(part: Part, node: Work, listed: Sequence[Listed], own: Region, right: Region) -> None:
    """A wrong point in place of a missing vertex is one mistake, not two."""
    each, targets = Fraction(VERTICES, max(1, len(own.vertices))), meant(listed, own.vertices)
    for item, target in zip(listed, targets, strict=True):
        if item.point is None:
            part.forfeit(each if target else 0)
        elif item.point == target:
            part.right(each)
            if target not in right.vertices:
                part.carried(say("graphical.vertices"), item.cell)
        else:
            part.wrong(*_stray(own.problem, item.point, target), item.cell, weight=each)
    missing = [vertex for vertex in own.vertices if vertex not in targets]
    if missing and not listed:
        part.forfeit(VERTICES)
        part.blanks += [node.path] if node.is_blank else []
    elif missing:
        told = say(
            "graphical.missing", points=series(Math(maths.point(p)) for p in missing), count=len(missing)
        )
        message = joined((told, *(solves(own.problem, vertex) for vertex in missing[:2])))
        part.wrong("missing-vertex", message, node.first_gap(), weight=each * len(missing))


def _stray(problem: Problem, point: Vector, target: Vector | None) -> tuple[str, Inline]:
    """What is wrong with a point that is no vertex."""
    shown, broken = Math(maths.point(point)), violation(problem, point)
    instead = solves(problem, target) if target else ""
    if point[::-1] == target:
        return "swapped-coordinates", joined((say("graphical.swapped", point=shown), instead))
    if broken:
        code = "crossing-not-feasible" if len(tight_at(problem, point)) > 1 else "point-not-vertex"
        return code, joined((say("graphical.outside", point=shown, violation=broken), instead))
    return "point-not-vertex", joined((say("graphical.inside", point=shown), instead))


def _mark_conflict(part: Part, node: Work, problem: Problem) -> None:
    def parse(_: str) -> list[int] | None:
        numbers = {member.strip("()") for member in node.members()}
        return (
            sorted(int(n) - 1 for n in numbers) if numbers and numbers <= set(row_choices(problem)) else None
        )

    if (rows := part.read(node, say("graphical.conflict"), parse, "not-a-set", VERTICES)) is None:
        return
    needed = conflict_among(problem, rows)
    if needed == rows:
        part.right(VERTICES)
    elif needed is None:
        witness = answer_in(region_of(replace(keeping(problem, rows), objective=(Fraction(0),) * 2))).points[
            0
        ]
        told = say(
            "graphical.compatible", rows=constraint_names(problem, rows), point=Math(maths.point(witness))
        )
        part.wrong("wrong-conflict", told, node, weight=VERTICES)
    else:
        told = say("graphical.superfluous", rows=constraint_names(problem, needed), count=len(needed))
        part.wrong("wrong-conflict", told, node, weight=VERTICES, share=Fraction(1, 2))


def _mark_gradient(part: Part, node: Work, problem: Problem) -> list[Vector]:
    """Any positive multiple of the costs is right. Returns a wrong one, to follow it through."""
    costs = problem.objective
    if (written := read_point(part, node, part.label, 2, [costs])) is None:
        return []
    is_parallel = product(written[0], costs[1]) == product(written[1], costs[0])
    if written == costs or (is_parallel and dot(written, costs) > 0):
        part.right()
        return []
    code = "gradient-reversed" if is_parallel and dot(written, costs) else "wrong-gradient"
    told = say("graphical.gradient-is", written=Math(maths.point(written)), due=Math(maths.point(costs)))
    part.wrong(code, joined((told, idea(code))), node)
    return [written] if any(written) else []


def _own_answers(own: Region, aims: Sequence[Vector], points: Sequence[Vector]) -> Iterator[Answer]:
    """What follows from the student's region and gradient, or from a nearly complete list of vertices.

    Nothing does unless half of the vertices are found: any gradient makes some corner the best.
    """
    problem, answer = own.problem, answer_in(own)
    found = sum(vertex in points for vertex in own.vertices)
    if 2 * found < len(own.vertices):
        return
    yield answer
    for aim in aims[1:]:
        aimed = answer_in(replace(own, problem=replace(problem, objective=aim)))
        if aimed.points:
            yield replace(aimed, problem=problem, value=problem.value_at(aimed.points[0]))
    is_nearly_all = len(points) >= max(2, len(own.vertices) - 1)
    if answer.points and is_nearly_all and not found == len(points) == len(own.vertices):
        yield best_of(problem, {point: problem.value_at(point) for point in points})
