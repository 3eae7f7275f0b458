"""The worked solution: the table of groups, then the comparison of the vertices."""

from collections.abc import Iterator

from exgen.document import maths
from exgen.document.blocks import Document, Heading, Tone, listing, paragraph
from exgen.document.plane import region_figure
from exgen.kinds.vertices.form import group_name
from exgen.kinds.vertices.survey import Survey
from exgen.lp.numbers import Vector, dot
from exgen.lp.region import boundaries
from exgen.text import Inline, Math, say, series
from exgen.topics.regions.names import broken_at, constraint_names, degeneracy, ray

ROWS_PER_TABLE = 21
MAX_BROKEN_TOLD = 3


def point_names(survey: Survey, *, is_part: bool) -> dict[Vector, str]:
    """V for the vertices and P for the other points, or Q where the problem itself is called P."""
    others = [point for point in survey.points if point not in survey.vertices]
    groups = ("V", survey.vertices), ("Q" if is_part else "P", others)
    return {point: f"{letter}_{{{k}}}" for letter, points in groups for k, point in enumerate(points, 1)}


def explain_survey(survey: Survey, names: dict[Vector, str]) -> Document:
    return [
        Heading(say("vertices.points")),
        *_crossings(survey, names),
        *(_drawn(survey, names) if len(survey.problem.objective) == 2 else []),
        Heading(say("vertices.comparison")),
        *_conclusion(survey, names),
    ]


def explain_briefly(survey: Survey, names: dict[Vector, str]) -> Document:
    return [*_crossings(survey, names), *_conclusion(survey, names)]


def _crossings(survey: Survey, names: dict[Vector, str]) -> Document:
    problem, rows = survey.problem, list(_rows(survey, names))
    header: list[Inline] = [say("vertices.group"), say("vertices.point"), say("vertices.feasible"), Math("z")]
    groups = say(f"vertices.groups-of-{len(problem.objective)}", count=len(rows))
    return [
        paragraph(say("vertices.groups", total=len(boundaries(problem)), groups=groups)),
        # A table is never split between pages, so a long one is cut into several.
        *(listing(header, rows[k : k + ROWS_PER_TABLE], "lllr") for k in range(0, len(rows), ROWS_PER_TABLE)),
        *degeneracy(problem, {vertex: names[vertex] for vertex in survey.vertices}),
    ]


def _drawn(survey: Survey, names: dict[Vector, str]) -> Document:
    problem, optimum = survey.problem, next(iter(survey.answer.points), None)
    key = paragraph(say("vertices.figure"), say("plane.key") if problem.constraints else "")
    return [key, region_figure(problem, objective=False, optimum=optimum, names=names)]


def _conclusion(survey: Survey, names: dict[Vector, str]) -> Document:
    return [paragraph(*_comparison(survey, names)), paragraph(survey.answer.sentence(), tone=Tone.RESULT)]


def _rows(survey: Survey, names: dict[Vector, str]) -> Iterator[tuple[Inline, ...]]:
    problem, seen = survey.problem, set()
    for crossing in survey.crossings:
        group, point = group_name(problem, crossing), crossing.point
        if point is None:
            yield group, say("vertices.singular"), "", ""
        elif point in seen:
            yield group, say("vertices.again", name=Math(names[point])), "", ""
        else:
            seen.add(point)
            named = Math(f"{names[point]} = {maths.point(point)}")
            if broken := broken_at(problem, point)[:MAX_BROKEN_TOLD]:
                yield group, named, say("vertices.breaks", rows=constraint_names(problem, broken)), ""
            else:
                yield group, named, say("common.yes"), problem.value_at(point)


def _comparison(survey: Survey, names: dict[Vector, str]) -> Iterator[Inline]:
    problem, answer = survey.problem, survey.answer
    if not survey.vertices:
        yield say("vertices.none")
        return
    vertices = series(Math(names[vertex]) for vertex in survey.vertices)
    yield say("vertices.found", vertices=vertices, count=len(survey.vertices))
    if not answer.points:
        yield from why_unbounded(survey)
        return
    yield from _why_a_vertex_is_optimal(survey)
    best = series(Math(names[vertex]) for vertex in survey.vertices if vertex in answer.points)
    yield say(f"vertices.best-{problem.sense}", value=answer.value, vertices=best)
    if len(answer.points) > 1:
        yield say("vertices.tie")
    if level := [direction for direction in survey.directions if not survey.rate(direction)]:
        yield say("vertices.level", direction=Math(maths.point(level[0])))


def why_unbounded(survey: Survey) -> tuple[Inline, Inline]:
    steepest = max(survey.directions, key=survey.rate)
    return say("vertices.open"), ray(survey.problem, survey.vertices[0], steepest)


def _why_a_vertex_is_optimal(survey: Survey) -> Iterator[Inline]:
    if not survey.directions:
        yield say("vertices.bounded")
        return
    yield say("vertices.open")
    yield say(
        "vertices.directions",
        directions=series(Math(maths.point(direction)) for direction in survey.directions),
        rates=series(dot(survey.problem.objective, direction) for direction in survey.directions),
        count=len(survey.directions),
    )
