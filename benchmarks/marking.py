"""How fast marking is beside release 1's, and what can be earned without doing the work."""

import json
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import mean

from benchmarks.measuring import exgen, report
from benchmarks.printing import PLAN
from benchmarks.release_1 import ROOT, environment_of, release_1
from exgen.kinds import built_in_names
from tests.kinds.free_marks import best_blind_score, classroom, copied

ROUNDS = 3
CLASS_SIZE = 40
MOST_FREE = 0.3


def _class_marking(tree: Path, action: str, path: Path) -> bytes:
    command = [sys.executable, "-P", str(ROOT / "benchmarks/class_marking.py"), action, str(path)]
    return subprocess.check_output(command, cwd=tree, env=environment_of(tree))


def _least(runs: tuple[dict[str, float], ...]) -> dict[str, float]:
    return {kind: min(run[kind] for run in runs) for kind in runs[0]}


def marking(folder: Path) -> Iterator[bool]:
    """The whole command, on an exam class in which everybody errs. The best time of each release counts."""
    if not (old := release_1(folder)):
        yield False
        return
    (folder / "exam.toml").write_text(PLAN.format(format=1))
    _class_marking(old, "exam", folder)
    for what, option, target in (("marks", "--json", 1.5), ("marks, with feedback printed", "--out {}", 1)):
        turns = [
            [
                exgen(f"grade work --bank bank.json {option}".format(f"{tree.name}{k}"), folder, tree)[0]
                for tree in (ROOT, old)
            ]
            for k in range(ROUNDS)
        ]
        now, then = map(min, zip(*turns, strict=True))
        yield report(f"release 1 / a class's {what}", then / now, ">=", target, f"{then:.1f} s, {now:.1f} s")


def against_release_1(folder: Path) -> Iterator[bool]:
    """The releases take turns on the same submissions, and the best time of each counts."""
    if not (old := release_1(folder)):
        yield False
        return
    _class_marking(old, "write", folder)
    for every, who, target in ((3, "a slip in every third", 1), (1, "everybody errs", 1.5)):
        works = folder / f"{every}.json"
        runs = [
            [json.loads(_class_marking(tree, "mark", works)) for tree in (ROOT, old)] for _ in range(ROUNDS)
        ]
        ours, theirs = map(_least, zip(*runs, strict=True))
        others = [kind for kind in ours if kind != "simplex"]
        for name, kinds, least in (("simplex", ["simplex"], target), ("other kinds", others, 1)):
            now, then = (sum(seconds[kind] for kind in kinds) for seconds in (ours, theirs))
            yield report(
                f"release 1 / marking {name}, {who}", then / now, ">=", least, f"{then:.2f} s, {now:.2f} s"
            )
        print("     " + ", ".join(f"{kind} {theirs[kind] / ours[kind]:.2f}" for kind in others))
    turns = [[float(_class_marking(tree, "typed", folder)) for tree in (ROOT, old)] for _ in range(ROUNDS)]
    now, then = map(min, zip(*turns, strict=True))
    print(f"     release 1 / reading and marking typed text: {then / now:.2f} ({then:.2f} s, {now:.2f} s)")


def free_marks(_: Path) -> Iterator[bool]:
    """Mean scores over a class that is dealt variants of one exercise."""
    for kind in built_in_names():
        exercises = classroom(kind, CLASS_SIZE)
        neighbours = float(mean(marks.score for marks in copied(exercises)))
        yield report(f"{kind}, a neighbour's answer", neighbours, "<=", MOST_FREE)
        yield report(f"{kind}, the best blind answer", best_blind_score(exercises), "<=", MOST_FREE)
