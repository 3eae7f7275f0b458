"""JSON Schemas of the files that exgen writes. `python -m exgen.files.schemas FOLDER` saves them."""

import json
import sys
from fractions import Fraction
from pathlib import Path
from typing import Any

import msgspec
from msgspec import Struct

from exgen.document.style import STYLES, Style
from exgen.files.banks import BankRecord
from exgen.files.records import ExerciseRecord, ProblemRecord
from exgen.lp.problem import Relation, Sense
from exgen.simplex.rules import Rule

DIALECT = "https://json-schema.org/draft/2020-12/schema"

Schema = dict[str, Any]


class Cell:
    """Whatever was typed in a box. The grader, not the reader, judges it."""


class TableauRecord(Struct, kw_only=True):
    """`costs` and `corner` are the objective row as written on paper, in the exercise's style."""

    phase: Cell | None = None
    columns: list[str] | None = None
    basis: list[str] | None = None
    rows: list[list[Cell]] = []
    rhs: list[Cell] = []
    costs: list[Cell] = []
    corner: Cell | None = None
    upper: list[str] | str | None = None
    enter: str | None = None
    leave: str | None = None


class AnswerRecord(Struct, kw_only=True):
    """For tableaux, `status` is optimal, unbounded or infeasible. The rest is of the problem as stated."""

    status: str = ""
    objective: Cell | None = None
    x: list[Cell] | None = None


class SubmissionRecord(Struct, kw_only=True):
    """Work on one exercise. Kinds without tableaux have keys of their own, which `exgen form` shows."""

    format: int = 1
    exercise: str | ExerciseRecord
    student: str | None = None
    tableaux: list[TableauRecord] = []
    answer: AnswerRecord | None = None


_ROOTS = {
    "problem": ProblemRecord,
    "exercise": ExerciseRecord,
    "bank": BankRecord,
    "submission": SubmissionRecord,
}
_NUMBER = {"type": ["string", "number"], "description": 'An exact number, such as "-3/2".'}
_TYPES: dict[type, Schema] = {Fraction: _NUMBER, Cell: {"type": ["string", "number", "null"]}}
_END = {"type": ["string", "number", "null"], "description": "null is infinite."}

# The records take these loosely, and their readers check them with better messages.
_NARROWED: dict[tuple[str, str], Schema] = {
    ("ConstraintRecord", "relation"): {"enum": [relation.value for relation in Relation]},
    ("ProblemRecord", "sense"): {"enum": [sense.value for sense in Sense]},
    ("ProblemRecord", "bounds"): {
        "type": ["array", "null"],
        "items": {"type": "array", "items": _END, "minItems": 2, "maxItems": 2},
    },
    ("ExerciseRecord", "rule"): {"enum": [rule.value for rule in Rule]},
    ("ExerciseRecord", "style"): {"anyOf": [{"enum": list(STYLES)}, {"$ref": "#/$defs/Style"}]},
    ("BankRecord", "exercises"): {"type": "array", "items": {"$ref": "#/$defs/ExerciseRecord"}},
}


def schema(name: str) -> Schema:
    """The schema of a problem, exercise, bank or submission."""
    shapes = (_ROOTS[name],) if name == "problem" else (_ROOTS[name], ExerciseRecord, Style)
    (root, *_), definitions = msgspec.json.schema_components(shapes, schema_hook=_TYPES.__getitem__)
    for (record, key), narrowed in _NARROWED.items():
        if record in definitions:
            definitions[record]["properties"][key] = narrowed
    found = {"$schema": DIALECT, "title": f"exgen {name}", **root, "$defs": dict(sorted(definitions.items()))}
    plain: Schema = json.loads(msgspec.json.encode(found, enc_hook=str))
    return plain


def schema_files() -> dict[str, str]:
    return {f"{name}.schema.json": json.dumps(schema(name), indent=1) + "\n" for name in _ROOTS}


if __name__ == "__main__":
    for file, text in schema_files().items():
        Path(sys.argv[1], file).write_text(text, encoding="utf-8")
