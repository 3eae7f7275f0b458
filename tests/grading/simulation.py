"""Runs simulated students past the grader. The tests and the benchmark both read these tallies."""

import random

from exgen.document.style import STYLES
from tests.grading.student import Misconceived, Slipping, Student
from tests.samples import generated, marked

PROPERTIES = [
    (),
    ("degenerate",),
    ("unbounded",),
    ("phase-one",),
    ("infeasible",),
    ("multiple-optima",),
    ("redundant-row",),
]
PROPERTIES += [("phase-one", "degenerate"), ("bounded-variables",), ("bounded-variables", "phase-one")]
MISCONCEPTIONS = [
    "pivot-row-not-scaled",
    "elimination-sign",
    "costs-not-updated",
    "rhs-not-updated",
    "wrong-entering",
]
MISCONCEPTIONS += ["ratio-not-minimum", "nonpositive-pivot", "missed-bound", "wrong-bound-side"]


def trials(count, seed):
    exercises = [
        e
        for style in STYLES.values()
        for names in PROPERTIES
        for e in generated("simplex", *names, n=3, seed=style.name, style=style)
    ]
    for index in range(count):
        yield exercises[index % len(exercises)], random.Random(f"{seed}-{index}")


def right_solutions(count):
    """Yields whether each earned full marks."""
    for exercise, rng in trials(count, "right"):
        marks = marked(exercise, Student(exercise, rng).solve())
        yield marks.score == 1 and not marks.findings and not marks.flags


def slips(count, how_many=1):
    """Yields whether the findings were exactly the slipped cells."""
    for exercise, rng in trials(count, "slip"):
        student = Slipping(exercise, rng, rng.sample(range(4), how_many))
        marks = marked(exercise, student.solve())
        if len(student.slips) == how_many:
            found = [
                (f.tableau, *(part for cell in f.cells for part in (cell.row, cell.column)))
                for f in marks.findings
            ]
            yield found == student.slips


def misconceptions(count):
    """Yields whether the one finding had the right code, at the right tableau."""
    for exercise, rng in trials(count, "misconception"):
        student = Misconceived(exercise, rng, rng.choice(MISCONCEPTIONS))
        marks = marked(exercise, student.solve())
        if student.erred_at:
            yield [(f.tableau, f.code) for f in marks.findings] == [(student.erred_at, student.code)]
