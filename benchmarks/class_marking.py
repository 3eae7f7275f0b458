"""Writes a class's submissions, or times their marking, with whichever exgen is first on the path.

It is run as a script, once for each release. `write` and `exam` need release 1, whose simulated students
they use, so that both releases can read the work; `mark` and `typed` run on either.
"""

import gc
import json
import random
import sys
import time
from pathlib import Path

import exgen

SIMPLEX_CLASS = 300
OTHER_CLASS = 30
EXAM_CLASS = 300


def dual_slip(exercise: exgen.Exercise, rng: random.Random) -> dict:
    """The dual simplex from the slacks' basis, with a slip in one of its first tableaux."""
    from tests.grading.student import Slipping

    student = Slipping(exercise, rng, [rng.randrange(3)])
    table = student.with_objective(student.system())
    for row in range(len(table.basis)):
        table = table.after(len(student.columns) + row, row, False)
    table = student.show(table)
    while rows := [i for i, line in enumerate(table.grid[:-1]) if line[-1] < 0]:
        entries = enumerate(table.grid[row := rng.choice(rows)][:-1])
        ratios = {j: table.grid[-1][j] / -a for j, a in entries if a < 0 and j not in table.basis}
        if not ratios or len(student.shown) > 10:
            return student.submission({"status": "infeasible"})
        table = student.show(table.after(min(ratios, key=ratios.__getitem__), row, False))
    return student.submission(student.optimum(table))


def erring_student(exercise: exgen.Exercise, rng: random.Random) -> dict:
    """On tableaux, a slip that three in five carry forward; in any other form, one wrong entry."""
    from exgen.document.forms import Entry
    from exgen.document.work import Work
    from exgen.kinds import kind_named
    from tests.grading.student import Slipping

    kind = kind_named(exercise.kind)
    if exercise.kind == "dual-simplex":
        return dual_slip(exercise, rng)
    if exercise.kind in ("simplex", "bounded"):
        work = Slipping(exercise, rng, [rng.randrange(3)]).solve()
        return (work if isinstance(work, Work) else Work.of(work)).value
    right = kind.solution(exercise)
    slot = rng.choice([each for each in kind.form(exercise).slots(right) if not right[each.path].is_blank])
    node = right[slot.path]
    if slot.options:
        wrong = rng.choice([option.value for option in slot.options if option.value != node.text] or ["-"])
    else:
        wrong = node.number() + 1 if slot.entry is Entry.NUMBER else f"{node.text} + 1"
    return right.with_slots({slot.path: wrong}).value


def with_a_mistake(exercise: exgen.Exercise, rng: random.Random) -> dict:
    """A change to an optional entry may cost nothing, and is then drawn again."""
    while exgen.grade(work := erring_student(exercise, rng), exercise).score == 1:
        pass
    return work


def write(folder: Path) -> None:
    """Half of the simplex exercises have two phases. Every student has an exercise of their own."""
    from exgen.kinds import kind_names

    half, rng = SIMPLEX_CLASS // 2, random.Random(1)
    exercises = [*exgen.generate(half, seed=1), *exgen.generate(half, properties=["phase-one"], seed=2)]
    for kind in kind_names()[1:]:
        exercises += exgen.generate(OTHER_CLASS, kind=kind, seed=1)
    exgen.save_bank(folder / "bank.json", exgen.Bank(tuple(exercises)))
    for every in (1, 3):
        works = [
            exgen.reference_submission(exercise, by_id=True) if k % every else with_a_mistake(exercise, rng)
            for k, exercise in enumerate(exercises)
        ]
        (folder / f"{every}.json").write_text(json.dumps(works))


def exam(folder: Path) -> None:
    """Deals `exam.toml`, and hands in one file for each student, with a mistake in every exercise."""
    from exgen.course.exam import deal
    from exgen.files.plans import read_plan
    from exgen.files.rosters import Student

    students, rng = [Student(f"{number:06}") for number in range(1, EXAM_CLASS + 1)], random.Random(1)
    bank = deal(read_plan(folder / "exam.toml"), "benchmark-seed", students)
    exgen.save_bank(folder / "bank.json", bank)
    by_id = {exercise.id: exercise for exercise in bank.exercises}
    (folder / "work").mkdir()
    for paper in bank.assignments:
        works = [{"exercise": each, **with_a_mistake(by_id[each], rng)} for each in paper.exercises]
        handed_in = json.dumps({"student": paper.student, "exercises": works})
        (folder / "work" / f"{paper.student}.json").write_text(handed_in)


def as_typed(work: dict) -> str:
    """Plain columns, which release 1 reads too."""
    lines = []
    for tableau in work["tableaux"]:
        rows = zip(tableau["basis"], tableau["rhs"], tableau["rows"], strict=True)
        lines += ["", "  ".join(["z", tableau["corner"], *tableau["costs"]])]
        lines += ["  ".join([name, rhs, *row]) for name, rhs, row in rows]
    return "\n".join(
        [*lines, f"Ottimo: x = ({', '.join(work['answer']['x'])}), z = {work['answer']['objective']}"]
    )


def mark_typed(folder: Path) -> None:
    """Prints the CPU seconds for reading and marking the model solutions of the simplex class, as text."""
    from exgen.course.marking import mark_submission
    from exgen.files.submissions import parse_submissions

    exercises = exgen.read_bank(folder / "bank.json").exercises[:SIMPLEX_CLASS]
    texts = [as_typed(exgen.reference_submission(exercise)).encode() for exercise in exercises]
    start = time.process_time()
    for exercise, text in zip(exercises, texts, strict=True):
        report = mark_submission(exercise, parse_submissions(text, "work.txt")[0], exgen.Rubric(), None)
        assert report.score == 1
    print(time.process_time() - start)


def mark(works: Path) -> None:
    """Prints the CPU seconds by kind. Each kind's first submission pays for imports, and is not counted."""
    seconds: dict[str, float] = {}
    exercises = exgen.read_bank(works.with_name("bank.json")).exercises
    handed_in = json.loads(works.read_text())
    # Or a collection of all this would be charged to whichever kind it happened to fall in.
    gc.freeze()
    gc.set_threshold(50_000)
    for exercise, work in zip(exercises, handed_in, strict=True):
        start = time.process_time()
        exgen.grade(work, exercise).to_json()
        spent = time.process_time() - start
        seconds[exercise.kind] = seconds[exercise.kind] + spent if exercise.kind in seconds else 0
    print(json.dumps(seconds))


if __name__ == "__main__":
    assert Path(exgen.__file__).is_relative_to(Path.cwd()), f"{exgen.__file__} is another release"
    {"write": write, "exam": exam, "mark": mark, "typed": mark_typed}[sys.argv[1]](Path(sys.argv[2]))
