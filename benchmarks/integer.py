"""Integer exercises against HiGHS, and the time that it takes to print each of the newer selections."""

from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import NamedTuple

from benchmarks.measuring import exgen, report
from exgen.dealing.selection import Selection, generate_exercises
from exgen.exercise import Exercise
from exgen.generation.request import Request
from exgen.grading.rubric import DEFAULT_RUBRIC
from exgen.integer.optimum import integer_optimum
from exgen.kinds import kind_of
from tests.integer.highs import agrees, answer_agrees


class Checked(NamedTuple):
    kind: str
    properties: tuple[str, ...] = ()
    count: int = 1000
    gives_the_optimum: bool = True
    """Whether the `answer` of its solution is the integer optimum."""


CHECKED = (
    Checked("branch-and-bound", count=500),
    Checked("branch-and-bound", ("knapsack",), count=500),
    Checked("gomory", gives_the_optimum=False),
    Checked("modelling", ("integer",), gives_the_optimum=False),
)
TIMED = (
    "--kind branch-and-bound",
    "--kind branch-and-bound --with knapsack",
    "--kind modelling --with integer",
    "--kind gomory",
    "--kind row-basis",
    "--kind simplex --with big-m",
    "--kind sensitivity --with reoptimise",
    "--kind vertices --with given-points",
)
SEEDS = range(3)


def _is_right(exercise: Exercise, gives_the_optimum: bool) -> bool:
    kind, problem, best = kind_of(exercise), exercise.problem, integer_optimum(exercise.problem)
    solution = kind.solution(exercise)
    return (
        agrees(problem, best.status, best.objective, best.x)
        and (not gives_the_optimum or answer_agrees(problem, solution["answer"]))
        and kind.check(exercise, solution, DEFAULT_RUBRIC).score == 1
    )


def _sheet_seconds(selection: str, folder: Path) -> float:
    return median(exgen(f"sheet --n 10 --seed {seed} {selection}", folder)[0] for seed in SEEDS)


def integer(folder: Path) -> Iterator[bool]:
    for kind, properties, count, gives_the_optimum in CHECKED:
        exercises = generate_exercises([Selection(kind, Request(frozenset(properties)))], count, "integer")
        wrong = [each.id for each in exercises if not _is_right(each, gives_the_optimum)]
        what = " ".join((kind, *properties, "exercises that disagree with HiGHS"))
        yield report(what, len(wrong), "<=", 0, f"of {count} {' '.join(wrong[:5])}")
    plain = _sheet_seconds("", folder)
    for selection in TIMED:
        seconds = _sheet_seconds(selection, folder)
        detail = f"{seconds:.2f} s, {plain:.2f} s"
        yield report(f"sheet --n 10 {selection} / sheet --n 10", seconds / plain, "<=", 3, detail)
