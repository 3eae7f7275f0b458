"""Small exercises, and work on them that takes the pivots it is told to."""

import copy
import random
from dataclasses import replace

from exgen.files.records import exercise_from
from exgen.kinds import kind_named
from tests.grading.student import Student


def exercise(sense, objective, *rows, bounds=None, constant="0", **options):
    """A row is written as "2 1 <= 4"."""
    constraints = [
        {"coefficients": words[:-2], "relation": words[-2], "rhs": words[-1]}
        for words in map(str.split, rows)
    ]
    problem = {
        "sense": sense,
        "objective": objective.split(),
        "constraints": constraints,
        "constant": constant,
    }
    return exercise_from({"problem": problem | ({"bounds": bounds} if bounds else {}), **options})


# Optimum 34/5 at (6/5, 8/5), by the pivots of PLAIN_PATH.
PLAIN = exercise("max", "3 2", "2 1 <= 4", "1 3 <= 6")
PLAIN_PATH = (("x1", "x3"), ("x2", "x4"))
UNBOUNDED = exercise("max", "2 1", "1 -1 <= 2", "-2 1 <= 4")
INFEASIBLE = exercise("min", "-3 4", "1 1 <= 4", "2 3 >= 18")
# Optimum 4 at (4, 0). Only the second row needs an artificial.
TWO_PHASE = exercise("min", "1 3", "1 1 <= 6", "1 2 >= 4")
# Optimum 12 at (2, 3): x1 crosses to its bound, then x2 enters.
BOXED = exercise("max", "3 2", "1 1 <= 5", "1 2 <= 12", bounds=[["0", "2"], ["0", "4"]], kind="bounded")


def solution(of, **changes):
    """The reference solution as plain values, free to be changed."""
    return copy.deepcopy(kind_named(of.kind).solution(replace(of, **changes)).value)


def worked(of, *steps, habits=(), answer=None):
    """A step is "II", or (entering, leaving), perhaps followed by "upper" or by a misconception's code.

    Unless `answer` is given, it is the optimum as the last tableau shows it.
    """
    student = Student(of, random.Random(0), habits=habits)
    table = student.begin(student.opening())
    for step in steps:
        if step == "II":
            table = student.begin(student.phase_two(table))
            continue
        enter, leave = map(table.names.index, step[:2])
        row = None if enter == leave else table.basis.index(leave)
        table = student.show(table.after(enter, row, "upper" in step, bug=step[-1]))
    return student.submission(student.optimum(table) if answer is None else answer)


def found(marks):
    return [(finding.tableau, finding.code) for finding in marks.findings]


def is_perfect(marks):
    return (marks.score, marks.findings, marks.flags, marks.consequences) == (1, (), (), ())
