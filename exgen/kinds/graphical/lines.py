"""Marks the intercepts of the lines, and tells which lines they draw."""

from collections.abc import Sequence
from dataclasses import replace

from exgen.document.work import Work
from exgen.grading.marker import Marker, Part
from exgen.grading.score import Scoresheet
from exgen.lp.numbers import ZERO, Vector, ratio
from exgen.lp.problem import Constraint, Problem
from exgen.lp.region import intercepts
from exgen.syntax.tuples import split_tuple
from exgen.text import Inline, say
from exgen.topics.regions.names import equation
from exgen.topics.regions.points import is_like


def mark_lines(part: Part, node: Work, problem: Problem) -> Problem:
    """Returns the problem as it was drawn, if one mistake explains it: lines made up at will lead nowhere."""
    rows = problem.constraints
    drawn = tuple(_mark_line(part, _cells(node[i]), i + 1, row) for i, row in enumerate(rows))
    wrong = [(own, row) for own, row in zip(drawn, rows, strict=True) if own is not row and own != row]
    is_one_mistake = len(wrong) == 1 or all(own.coefficients == row.coefficients[::-1] for own, row in wrong)
    return replace(problem, constraints=drawn) if wrong and is_one_mistake else problem


def lines_found(marker: Marker, node: Work, problem: Problem) -> list[bool]:
    """For each line written, whether its numbers come from some constraint, rightly or by a misconception."""
    cuts = [[cut for cut in intercepts(row) if cut] for row in problem.constraints]
    mistaken = [
        *([ratio(1, cut) for cut in each] for each in cuts),
        *(row.coefficients for row in problem.constraints),
    ]
    trial, found = Scoresheet(marker.rubric), []
    for i, own in enumerate(cuts):
        cells = _cells(node[i])
        line = [trial.meant(cells[j], cells[j].peek() or ZERO, own) for j in range(2)]
        # One number alone is too easily met in another row.
        likely = [own, *cuts, *mistaken] if all(line) else [own]
        found += [any(is_like(line, numbers) for numbers in likely)] if any(line) else []
    return found


def lie_on(node: Work, points: Sequence[Vector]) -> bool:
    """Whether each point is on a line as written, as the vertices of a right drawing of any problem are."""
    lines = [[_cells(line)[j].peek() for j in range(2)] for line in node.filled()]
    # Its intercepts do not fix a line through the origin.
    return any(0 in cuts for cuts in lines) or all(
        any(sum(x / cut for x, cut in zip(point, cuts, strict=True) if cut) == 1 for cuts in lines)
        for point in points
        if any(point)
    )


def _cells(line: Work) -> Work:
    """Typed in one piece, the intercepts may hold a dash: `(4, -)`."""
    return Work(split_tuple(line.text), line.path).without_dashes() if isinstance(line.value, str) else line


def _mark_line(part: Part, node: Work, number: int, row: Constraint) -> Constraint:
    def why() -> Inline:
        return say("graphical.intercept-why", line=equation(row))

    name = say("graphical.line", number=number)
    x, y = intercepts(row)
    if x is not None and y is not None:
        swapped = {"swapped-coordinates": (y, x)}
        written = part.expect(node, name, (x, y), mistakes=swapped, why=why, weight=2)
    else:
        axis = 0 if y is None else 1
        if row.rhs and node[1 - axis].peek():
            told = say("graphical.parallel-line", number=number, line=equation(row), axis=2 - axis)
            part.wrong("line-misses-axis", told, node[1 - axis])
            if not node[axis].peek():
                return row
        written = (part.expect(node[axis], name, ratio(row.rhs, row.coefficients[axis]), why=why),) * 2
    if not row.rhs or not all(written) or written == (x, y):
        return row
    pairs = zip(row.coefficients, written, strict=True)
    return replace(row, coefficients=tuple(a and ratio(row.rhs, intercept) for a, intercept in pairs))
