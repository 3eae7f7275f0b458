"""Sheets and exams, from the command line to the PDFs. Today's code and release 1 take turns."""

import shutil
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benchmarks.measuring import exgen, report
from benchmarks.release_1 import ROOT, release_1

SHEETS = 9
ROUNDS = {40: 5, 300: 3}
"""By the size of the class."""
PLAN = """
format = {format}
course = "Ricerca Operativa"
title = "Prova scritta"
seed = "benchmark-seed"
exercise = [
  {{kind = "graphical", points = 6}},
  {{kind = "simplex", with = ["phase-one"], points = 10}},
  {{kind = "sensitivity", points = 7}},
  {{kind = "dual-simplex", points = 7}},
]
"""


def _exam(folder: Path, students: int, plan_format: int, tree: Path = ROOT) -> tuple[float, float]:
    """Seconds and megabytes, with no earlier output to keep or to replace."""
    shutil.rmtree(folder := folder / "exam", ignore_errors=True)
    folder.mkdir()
    (folder / "exam.toml").write_text(PLAN.format(format=plan_format))
    rows = (f"{number:06};Prova;Studente\n" for number in range(1, students + 1))
    (folder / "roster.csv").write_text("Matricola;Cognome;Nome\n" + "".join(rows))
    return exgen("sheet --plan exam.toml --roster roster.csv", folder, tree)


def sheet(folder: Path) -> Iterator[bool]:
    if not (old := release_1(folder)):
        yield False
        return
    runs = [
        (*exgen(command, folder), exgen(command, folder, old)[0])
        for command in (f"sheet --n 10 --seed {seed}" for seed in range(SHEETS))
    ]
    now, memory, then = map(median, zip(*runs, strict=True))
    yield report("release 1 / sheet --n 10", then / now, ">=", 1, f"{then:.2f} s, {now:.2f} s")
    yield report("sheet memory, MB", memory, "<=", 200)


def exam(folder: Path) -> Iterator[bool]:
    """Release 1 reads only format 1, so its one time stands against both formats."""
    if not (old := release_1(folder)):
        yield False
        return
    for students, rounds in ROUNDS.items():
        runs = [
            (_exam(folder, students, 1, old), _exam(folder, students, 1), _exam(folder, students, 2))
            for _ in range(rounds)
        ]
        (then, _), *ours = map(min, zip(*runs, strict=True))
        for plan_format, (now, memory) in enumerate(ours, 1):
            what = f"{students} students, a plan in format {plan_format}"
            yield report(f"release 1 / {what}", then / now, ">=", 2.5, f"{then:.1f} s, {now:.1f} s")
            yield report(f"{what}, MB", memory, "<=", 500)


def large_exam(folder: Path) -> Iterator[bool]:
    (small, _), (large, memory) = _exam(folder, 300, 2), _exam(folder, 3000, 2)
    yield report("3,000 / 300 students", large / small, "<=", 12, f"{large:.0f} s, {small:.1f} s")
    yield report("3,000 students, MB", memory, "<=", 500)
