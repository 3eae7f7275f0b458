"""The options that make one exercise of a problem, the same for `solve`, `form` and `grade`."""

from dataclasses import dataclass, replace
from pathlib import Path

import click

from exgen.cli.language import told
from exgen.cli.options import gathered_as, known_kind, property_names, rule_option, style_option
from exgen.document.work import Work
from exgen.errors import InputError
from exgen.exercise import Exercise
from exgen.files.decoding import located
from exgen.files.library import Library
from exgen.files.limits import Limits
from exgen.files.records import as_variant, ready_as, without_foreign_data
from exgen.files.styles import find_style
from exgen.kinds import kind_named, kind_of
from exgen.simplex.rules import Rule
from exgen.text import say


@dataclass(frozen=True, slots=True)
class ExerciseOptions:
    kind: str | None = None
    properties: tuple[str, ...] = ()
    style: str | None = None
    rule: str | None = None
    start_basis: str | None = None
    point: str | None = None

    def load(self, problem: str, bank: Path | None) -> tuple[Exercise, bool]:
        """The exercise in a file or with an id, and whether a bank holds it just so."""
        path = Path(problem)
        if path.exists() or path.suffix or len(path.parts) > 1:
            return self.read(path), False
        stored = Library.of(bank).find(problem)
        with located(problem):
            exercise = ready_as(
                stored, self._applied_to(without_foreign_data(stored, self.kind, self.properties))
            )
        return exercise, exercise.id == stored.id

    def read(self, path: Path) -> Exercise:
        if not path.exists():
            raise InputError(say("commands.no-file", path=str(path)))
        from exgen.files.problems import read_problem  # Most commands are given no problem.

        stored = read_problem(path, limits=Limits.of(kind_named(self.kind or "simplex")))
        chosen = self._applied_to(stored)
        with located(path):
            return ready_as(stored, chosen)

    def _applied_to(self, stored: Exercise) -> Exercise:
        basis = tuple(Work(self.start_basis.lower()).members()) if self.start_basis else stored.start_basis
        chosen = replace(
            stored,
            kind=self.kind or stored.kind,
            style=find_style(self.style) if self.style else stored.style,
            rule=Rule(self.rule or stored.rule),
            start_basis=basis,
        )
        chosen = as_variant(chosen, self.properties)
        if not self.point:
            return chosen
        if not (key := kind_of(chosen).point_key):
            raise click.UsageError(told(say("requests.senseless-option", option="point", kind=chosen.kind)))
        return chosen.with_data(**{key: self.point.split(";" if ";" in self.point else ",")})


exercise_options = gathered_as(
    "options",
    ExerciseOptions,
    click.option(
        "--kind",
        metavar="K",
        callback=lambda _, __, name: name and known_kind(name),
        help="The method.  [default: simplex, or branch-and-bound with integer variables]",
    ),
    click.option(
        "--with",
        "properties",
        metavar="PROPERTY",
        multiple=True,
        callback=property_names,
        help="A variant of the kind, such as big-m.",
    ),
    style_option,
    rule_option,
    click.option("--start-basis", metavar="x3,x2", help="A feasible basis to start from."),
    click.option("--point", metavar="2,3,1/2", help="The point to test, for the kinds that take one."),
)
