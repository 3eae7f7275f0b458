"""The command line, each time against a baseline measured in the same run."""

import json
import subprocess
import sys
import time
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

from sympy import Matrix
from sympy.solvers.simplex import linprog

from benchmarks.measuring import exgen, report
from benchmarks.release_1 import environment_of, release_1
from exgen import Bank, Problem, Trace, generate, reference_submission, save_bank, solve
from exgen.lp.numbers import quotient
from tests.grading import simulation

ONE_AT_A_TIME = """
from benchmarks.offline import PALETTES, Palette, _seconds_by_fractions
tuned = PALETTES[0]
uniform = Palette(*(tuple(sorted(set(values))) for values in (tuned.entries, tuned.rhs, tuned.gains)))
print(_seconds_by_fractions(uniform, 30), _seconds_by_fractions(tuned, 30))
"""
"""Release 1's seconds to draw and solve until a problem fits: a baseline that stays where it is."""


def generation(folder: Path) -> Iterator[bool]:
    """The target's baseline draws uniformly over the generator's ranges; its tuned weights are shown too."""
    if not (old := release_1(folder)):
        yield False
        return
    ours, memory = exgen("generate --n 300 --rows 3 --cols 4 --pivots 4 --seed 1 -o bank.json", folder)
    seconds = subprocess.check_output([sys.executable, "-c", ONE_AT_A_TIME], cwd=old, env=environment_of(old))
    plain, weighted = (300 * float(each) / ours for each in seconds.split())
    yield report(
        "generate / Fraction rate", plain, ">=", 30, f"{ours:.2f} s; {weighted:.0f} with tuned weights"
    )
    yield report("generate memory, MB", memory, "<=", 200)


def _for_sympy(problem: Problem) -> tuple[Matrix, Matrix, Matrix]:
    """As `min cᵀx, Ax ≤ b`; an equation is two rows."""
    rows = [row for row in problem.constraints if row.relation != ">="]
    rows += [row.negated() for row in problem.constraints if row.relation != "<="]
    costs = Matrix([[problem.sense.sign * cost for cost in problem.objective]])
    return costs, Matrix([row.coefficients for row in rows]), Matrix([row.rhs for row in rows])


def _every_number(trace: Trace) -> list[Fraction]:
    tableaux = (step.tableau for step in trace.steps)
    return [a for each in tableaux for row in (*each.rows, each.rhs, each.costs, [each.value]) for a in row]


def _solving_seconds(problems: list[Problem]) -> tuple[float, float, float]:
    """SymPy's, ours, and ours with every tableau then read. No number is left from an earlier round."""
    matrices = [_for_sympy(problem) for problem in problems]
    quotient.cache_clear()
    start = time.process_time()
    values = [linprog(*each)[0] for each in matrices]
    middle = time.process_time()
    traces = [solve(problem) for problem in problems]
    solved = time.process_time()
    numbers = [_every_number(trace) for trace in traces]
    read = time.process_time()
    assert values == [trace.final.value for trace in traces]
    assert {type(a) for each in numbers for a in each} == {Fraction}
    return middle - start, solved - middle, read - middle


def solving(_: Path) -> Iterator[bool]:
    """CPU time, the best of five turns."""
    for name, options in (
        ("3x3", {}),
        ("two phases", {"properties": ["phase-one"]}),
        ("4x5", {"rows": 4, "cols": 5}),
    ):
        problems = [exercise.problem for exercise in generate(200, seed=1, **options)]
        theirs, ours, read = map(min, zip(*(_solving_seconds(problems) for _ in range(5)), strict=True))
        detail = f"{5 * ours:.2f} ms a solve; {theirs / read:.1f} with every tableau read"
        yield report(f"SymPy / traced solve, {name}", theirs / ours, ">=", 10, detail)


def grading(folder: Path) -> Iterator[bool]:
    """Half of the exercises have two phases, and every third submission has a slip."""
    exercises = [*generate(500, seed=1), *generate(500, properties=["phase-one"], seed=2)]
    save_bank(folder / "bank.json", Bank(tuple(exercises)))
    works = [reference_submission(exercise, by_id=True) for exercise in exercises]
    for work in works[::3]:
        work["tableaux"][1]["rhs"][0] = "41"
    runs = []
    for size in (len(works), 10 * len(works)):
        (folder / str(size)).mkdir()
        for k in range(size):
            (folder / str(size) / f"{k}.json").write_text(json.dumps(works[k % len(works)]))
        runs.append(exgen(f"grade {size} --bank bank.json --json", folder))
    (small, _), (large, memory) = runs
    yield report("10,000 / 1,000 marked", large / small, "<=", 11, f"{large:.1f} s, {small:.1f} s")
    yield report("marking memory, MB", memory, "<=", 300)


def accuracy(_: Path) -> Iterator[bool]:
    for name, tally, target in (
        ("right solutions", simulation.right_solutions(1000), 100),
        ("single slips", simulation.slips(1000), 99),
        ("two slips", simulation.slips(300, 2), 95),
        ("misconceptions", simulation.misconceptions(600), 95),
        ("typed right solutions", simulation.typed_right_solutions(1000), 100),
        ("typed single slips", simulation.typed_slips(1000), 99),
    ):
        results = list(tally)
        yield report(
            f"simulated {name}, %", 100 * sum(results) / len(results), ">=", target, f"of {len(results)}"
        )
