"""Makes the shipped practice banks: python -m exgen.course.practice_banks banks/practice"""

import sys
from collections.abc import Mapping
from pathlib import Path

from exgen.dealing.practice import DIFFICULTIES, at_difficulty
from exgen.dealing.selection import Selection, generate_exercises
from exgen.files.banks import Bank, read_bank, save_bank
from exgen.generation.request import Request
from exgen.kinds import built_in_names, kind_named

RETIRED = "retired.json"


def practice_bank(kind: str) -> Bank:
    """Graded: plain exercises from easy to hard, then one for each property of the kind."""
    plain = [
        at_difficulty(Selection(kind), level, f"{level}-{k}") for level in DIFFICULTIES for k in range(2)
    ]
    special = [Selection(kind, Request(frozenset([name]))) for name in kind_named(kind).properties]
    exercises = [*plain, *(generate_exercises(special, len(special), "practice") if special else ())]
    return Bank(tuple({exercise.id: exercise for exercise in exercises}.values()))


def renew(folder: Path, banks: Mapping[str, Bank]) -> None:
    """Students have printed the old exercises, so those that go are kept where their ids are still found."""
    retired = folder.with_name(RETIRED)
    paths = {folder / f"{name}.json": bank for name, bank in banks.items()}
    offered = {exercise.id for bank in banks.values() for exercise in bank.exercises}
    shipped = (each for path in (retired, *paths) if path.exists() for each in read_bank(path).exercises)
    save_bank(retired, Bank(tuple({e.id: e for e in shipped if e.id not in offered}.values())), force=True)
    for path, bank in paths.items():
        save_bank(path, bank, force=True)


if __name__ == "__main__":
    renew(Path(sys.argv[1]).resolve(), {name: practice_bank(name) for name in built_in_names()})
