"""Marks each answer by the tableau, or by the student's own earlier answers."""

from dataclasses import replace
from fractions import Fraction

from exgen.document.forms import YES_OR_NO
from exgen.document.work import Work
from exgen.grading.marker import Marker, Part
from exgen.grading.marks import Finding, Marks
from exgen.grading.rubric import Rubric
from exgen.kinds.read_tableau import explain
from exgen.kinds.read_tableau.facts import Given, faults
from exgen.kinds.read_tableau.form import FAULTS, label
from exgen.kinds.read_tableau.pivots import PivotCheck
from exgen.kinds.read_tableau.statement import weights
from exgen.lp.linalg import transpose
from exgen.lp.numbers import Vector
from exgen.simplex.tableau import Tableau
from exgen.syntax.words import folded
from exgen.text import joined, say
from exgen.topics.regions.points import is_like, read_point
from exgen.topics.shown_tableau import column_named, grid

_CODES = {
    "feasible": "feasibility-misread",
    "degenerate": "degeneracy-misread",
    "optimal": "optimality-misread",
    "unbounded": "unboundedness-misread",
}


def check(given: Given, work: Work, rubric: Rubric) -> Marks:
    marker, worth = Marker(rubric), weights(given)
    basis = given.tableau.basis
    if given.hides_basis:
        basis = _mark_basis(marker.part(label("basis"), worth["basis"]), given, work["basis"])
    solution = marker.part(say("read-tableau.solution"), worth["x"] + worth["value"])
    point = _mark_point(solution, given, work["x"], basis)
    true = given.value(given.tableau)
    value = solution.expect(
        work["value"],
        label("value"),
        true,
        mistakes={"corner-sign": -true},
        why=explain.why_value(given),
        code="corner-misread",
    )
    is_read = point is not None and _is_read_off(given.tableau, point)
    followed = point if point and is_read else given.tableau.point()
    properties = marker.part(say("read-tableau.properties"), sum(worth[each] for each in given.verdicts))
    said = _mark_verdicts(properties, given, work, followed, basis if is_read else given.tableau.basis)
    _mark_fault(marker.part(say("read-tableau.marked"), worth["marked"]), given, work["marked"])
    has_pivots = PivotCheck(marker, given, work, said, value, basis).mark()
    has_value = work["value"].peek() is not None
    if is_read or has_pivots or (has_value and abs(value) == abs(true)):
        return marker.marks()
    if point and has_value and _is_foreign(given, point):
        return marker.disowned()
    marker.discount(Finding("missing-work", say("read-tableau.unbacked")), marker.stages)
    return marker.marks()


def _mark_basis(part: Part, given: Given, node: Work) -> tuple[int, ...]:
    """Returns the student's basis, row by row, if it has the right size; else the true one."""
    true = given.tableau.basis

    def parse(_: str) -> set[int] | None:
        # Some courses count z among the basic variables.
        names = (name for name in node.members() if folded(name).lstrip("-") != "z")
        columns = [column_named(name, given.notation) for name in names]
        return None if None in columns else {j for j in columns if j is not None}

    if (written := part.read(node.without_dashes(), part.label, parse, "not-a-set")) is None:
        return true
    strangers, missed = sorted(written - set(true)), set(true) - written
    if not strangers and not missed:
        part.right()
        return true
    # To name every variable must earn nothing.
    share = min(Fraction(len(strangers) + len(missed), len(true)), Fraction(1))
    part.wrong("basic-solution-misread", explain.why_basis(given), node, share=share)
    if len(written) != len(true):
        return true
    return tuple(strangers.pop(0) if j in missed else j for j in true)


def _is_read_off(tableau: Tableau, point: Vector) -> bool:
    """Whether it holds the right-hand sides, perhaps misplaced, or has no more wrong values than right."""
    true = tableau.point()
    wrong = sum(a != b for a, b in zip(point, true, strict=True))
    found = sum(a == b != 0 for a, b in zip(point, true, strict=True))
    return is_like(point, true) or wrong <= found


def _is_foreign(given: Given, point: Vector) -> bool:
    """A basic solution whose values are no row or column of this tableau, even in part."""
    tableau, values = given.tableau, {abs(value) for value in point if value}
    rows = grid(tableau)
    lines = (*rows, *transpose(rows), given.notation.form.rhs)
    is_basic = 0 < sum(map(bool, point)) <= len(tableau.basis)
    return is_basic and not any(values <= set(map(abs, line)) for line in lines)


def _with_zeros(given: Given, node: Work) -> Work:
    """The point as a full list: it may go by name, and leave out the variables that are zero."""
    size = len(given.tableau.names)
    cells = {j: node[j] for j in range(size + 1)}
    if isinstance(node.value, dict):
        cells = {
            size if (j := column_named(name, given.notation)) is None else j: node[name]
            for name in node.value
        }
    filled = {j: cell.value for j, cell in cells.items() if not cell.is_unused}
    return (
        Work([filled.get(j, "0") for j in range(size)], node.path) if filled and size not in filled else node
    )


def _mark_point(part: Part, given: Given, node: Work, basis: tuple[int, ...]) -> Vector | None:
    """The zeros outside the basis are one fact, so they earn no more than one basic value."""
    tableau = given.tableau
    true = tableau.point()
    node = _with_zeros(given, node)
    if (point := read_point(part, node, label("x"), len(true), [true])) is None:
        part.forfeit(2)
    elif point != true and point == replace(tableau, basis=basis).point():
        part.right(2)
        part.carried(label("x"), node)
    elif wrong := [j for j in range(len(true)) if point[j] != true[j]]:
        lost = len({j if j in tableau.basis else None for j in wrong})
        share = Fraction(lost, len(tableau.basis) + 1) if any(point) else Fraction(1)
        told = say("read-tableau.point-differs", variables=given.notation.variables(wrong), count=len(wrong))
        message = joined((told, say("read-tableau.rule-x"), explain.why_point(given)))
        part.wrong("basic-solution-misread", message, *(node[j] for j in wrong), weight=2, share=share)
    else:
        part.right(2)
    return point


def _mark_verdicts(
    part: Part, given: Given, work: Work, point: Vector, basis: tuple[int, ...]
) -> dict[str, bool]:
    """Returns the verdicts that the student gave."""
    tableau, said = given.tableau, dict[str, bool]()
    for verdict, holds in given.verdicts.items():
        is_feasible = said.get("feasible", given.verdicts["feasible"])
        own = {
            "feasible": min(point) >= 0,
            "degenerate": any(not point[j] for j in basis),
            "optimal": is_feasible and tableau.is_dual_feasible(),
            "unbounded": is_feasible and bool(tableau.unbounded_columns()),
        }[verdict]
        node, why = work[verdict], explain.why(given, verdict)
        chosen = part.read_choice(node, label(verdict), YES_OR_NO)
        if chosen is not None:
            said[verdict] = chosen == "yes"
            told = say("read-tableau.verdict", question=label(verdict), written=YES_OR_NO[chosen])
            is_sound = part.judge(said[verdict] in (holds, own), _CODES[verdict], joined((told, why)), node)
            if is_sound and said[verdict] != holds:
                part.carried(say("read-tableau.quoted", question=label(verdict)), node)
    return said


def _mark_fault(part: Part, given: Given, node: Work) -> None:
    """Any fault that the pivot has is a right answer."""
    if (chosen := part.read_choice(node, part.label, FAULTS)) is not None:
        found = faults(given.tableau, given.marked)
        told = say("read-tableau.wrong-fault", written=FAULTS[chosen])
        message = joined((told, explain.why_illegal(given, given.marked, found[0])))
        part.judge(chosen in found, "pivot-fault-misjudged", message, node)
