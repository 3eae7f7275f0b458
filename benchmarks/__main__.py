"""Runs the named benchmarks, or all. The exit status is 1 if a target is missed."""

import sys
import tempfile
from pathlib import Path

from benchmarks import exercises, marking, offline, printing
from benchmarks.integer import integer
from benchmarks.load import load
from benchmarks.paper import paper

ALL = (
    printing.sheet,
    offline.generation,
    exercises.weak_exercises,
    integer,
    offline.solving,
    offline.grading,
    marking.marking,
    marking.against_release_1,
    offline.accuracy,
    marking.free_marks,
    printing.exam,
    printing.large_exam,
    paper,
    load,
)
BY_NAME = {benchmark.__name__: benchmark for benchmark in ALL}

if unknown := set(sys.argv[1:]) - set(BY_NAME):
    sys.exit(f"unknown benchmark {min(unknown)}; choose among {', '.join(BY_NAME)}")
met: list[bool] = []
for name in sys.argv[1:] or BY_NAME:
    with tempfile.TemporaryDirectory() as folder:
        met += BY_NAME[name](Path(folder))
sys.exit(not all(met))
