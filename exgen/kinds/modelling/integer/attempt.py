"""The student's model: read in their own variables, and then put into those of the story."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import accumulate

from exgen.document.work import Work
from exgen.errors import InputError
from exgen.grading.halfspaces import numbers_of
from exgen.grading.marker import Marker, Part
from exgen.grading.marks import Finding
from exgen.kinds.modelling.check import named_lines
from exgen.kinds.modelling.integer.search import Inequality, inequalities
from exgen.kinds.modelling.integer.specification import Specification, domain_rows
from exgen.lp.numbers import ONE, ZERO, Vector
from exgen.lp.problem import Problem, Relation, Sense
from exgen.syntax.constraints import TypedConstraints, parse_constraints
from exgen.syntax.indexed import name_key
from exgen.syntax.linear import Linear
from exgen.syntax.own_variables import MAX_NAMES, OwnVariables, declared, definitions_in
from exgen.text import say
from exgen.topics.programs.reader import MAX_SLOTS, ProgramReader

MAX_CHARACTERS = 8000
MAX_ROWS = 160
"""Domains included. Each is checked by a search."""


@dataclass(frozen=True, eq=False)
class TypedInequality:
    node: Work
    row: Inequality
    relation: Relation = Relation.LE
    """As it was typed."""
    is_second_half: bool = False
    """Of an equation."""

    @property
    def is_equation(self) -> bool:
        return self.relation is Relation.EQ

    @property
    def expression(self) -> Linear:
        return self.row.expression


@dataclass(frozen=True, slots=True)
class Attempt:
    sense: Sense | None
    objective: Linear | None
    rows: tuple[TypedInequality, ...]
    integer: frozenset[str]
    definitions: Mapping[str, str]
    """What the student says that a variable stands for."""
    unread: tuple[Work, ...]
    doubtful: tuple[str, ...]
    """What may mean something else than it was read as. That matters only if the model seems wrong."""

    @property
    def sums(self) -> list[Linear]:
        """The rows that are more than a domain."""
        return [each.expression for each in self.rows if not is_a_domain(each.expression)]

    @property
    def names(self) -> list[str]:
        """Those that take part in the model, and do not merely have a domain."""
        expressions = self.objective or Linear({}), *self.sums
        return list(dict.fromkeys(name for each in expressions for name in each.terms))

    @property
    def every_name(self) -> list[str]:
        """Those that have only a domain too. A name may come more than once."""
        return [*self.names, *(name for each in self.rows for name in each.expression.terms)]

    def substituted(self, values: Mapping[str, Linear]) -> "Attempt":
        rows = (replace(each, row=each.row.substituted(values)) for each in self.rows)
        return replace(
            self,
            objective=self.objective and self.objective.substituted(values),
            rows=tuple(each for each in rows if each.expression.terms or each.expression.constant > 0),
        )

    def renamed(self, names: Mapping[str, str]) -> "Attempt":
        renamed = self.substituted({old: Linear({new: ONE}) for old, new in names.items()})
        return replace(renamed, integer=frozenset(names[name] for name in self.integer if name in names))


def is_a_domain(expression: Linear) -> bool:
    """As `x ≥ 0` and `y ≤ 1` are."""
    return len(expression.terms) == 1 and -expression.constant in (ZERO, *expression.terms.values())


def read(spec: Specification, work: Work, marker: Marker, objective: Part, constraints: Part) -> Attempt:
    """What is blank or cannot be read is reported to the parts."""
    data = [(*spec.problem.objective, spec.constant), *map(numbers_of, spec.problem.constraints)]
    reader = ProgramReader(marker, OwnVariables(0), data)
    slots, notes = named_lines(constraints, reader, work, say("integer-story.domains")), _notes(work)
    lengths = accumulate(len(node.text) for node, _ in slots)
    named = [slot for slot, length in zip(slots, lengths, strict=True) if length <= MAX_CHARACTERS]
    own = OwnVariables.of_legible(work["objective"].text, [node.text for node, _ in named], notes)
    reader = replace(reader, numbering=own)
    goal = reader.objective(objective, work["objective"], objective.label, 2)
    sense = reader.sense(objective, work["sense"], say("forms.sense"), work["objective"])
    said = [
        (node, reader.constraints(constraints, node, name, "not-a-constraint"))
        for node, name in named
        if not own.is_a_note(node.text)
    ]
    definitions, domains, unplaced = _defined(notes, own)
    lines = [*((node, each) for node, each in said if each), *((work["variables"], each) for each in domains)]
    rows = [row for node, each in lines for row in _rows(node, each, own)]
    surplus = [*(node for node, _ in slots[len(named) :]), *(each.node for each in rows[MAX_ROWS:])]
    if surplus:
        marker.flags.append(Finding.at("unreadable", say("integer-story.too-long"), surplus[0]))
    integer = frozenset(own.names[j] for _, each in lines for j in each.integer)
    # Between integers `y1 + y2 < 2` is `<= 1`, but many write `<` for `<=`.
    strict = [node.text for node, each in lines if each.is_strict and _has_a_sum(each)]
    return Attempt(
        sense,
        _linear(own, goal.costs, goal.constant) if goal else None,
        tuple(rows[:MAX_ROWS]),
        integer,
        definitions,
        (*(node for node, each in said if each is None), *surplus),
        (*strict, *(unplaced if own.used - set(map(name_key, integer)) else ())),
    )


def as_a_problem(spec: Specification, attempt: Attempt) -> Problem | None:
    """The model with its rows as they are written, if it keeps to the reference model's variables."""
    keys = {name_key(name): name for name in spec.names}
    typed = attempt.every_name
    if attempt.unread or not keys.keys() >= set(map(name_key, typed)):
        return None
    attempt = attempt.renamed({name: keys[name_key(name)] for name in typed})
    if attempt.sense is None or attempt.objective is None:
        return None
    domains = [row.expression for each in spec.variables for row in domain_rows(each.name, each.is_binary)]
    rows = tuple(
        spec.constraint(each.expression.times(-ONE if each.relation is Relation.GE else ONE), each.relation)
        for each in attempt.rows
        if each.expression not in domains and not each.is_second_half
    )
    costs, constant = attempt.objective.coefficients(spec.names), attempt.objective.constant
    return replace(spec.problem, sense=attempt.sense, objective=costs, constraints=rows, constant=constant)


def _notes(work: Work) -> list[str]:
    """The definitions of the variables, one at a time."""
    text = "\n".join(node.text for node in work["variables"].filled() or [work["variables"]])
    return definitions_in(text[:MAX_CHARACTERS])[:MAX_SLOTS]


def _rows(node: Work, said: TypedConstraints, own: OwnVariables) -> Iterator[TypedInequality]:
    for row in said.rows:
        halves = inequalities(_linear(own, row.coefficients, -row.rhs), row.relation)
        yield from (TypedInequality(node, half, row.relation, bool(k)) for k, half in enumerate(halves))


def _has_a_sum(said: TypedConstraints) -> bool:
    return any(sum(map(bool, row.coefficients)) > 1 for row in said.rows)


def _linear(own: OwnVariables, coefficients: Vector, constant: Fraction) -> Linear:
    return Linear({name: a for name, a in zip(own.names, coefficients, strict=True) if a}, constant)


def _defined(notes: list[str], own: OwnVariables) -> tuple[dict[str, str], list[TypedConstraints], list[str]]:
    """Each variable's definition, the domains that these give, and the notes whose domain fits no name."""
    names = {name_key(name): name for name in own.names}
    definitions: dict[str, str] = {}
    domains: list[TypedConstraints] = []
    unplaced = []
    for text in notes:
        subjects, domain = declared(text)
        definitions |= {names[key]: text for key in map(name_key, subjects) if key in names}
        known = len(domains)
        for subject in subjects[:MAX_NAMES] if domain else ():
            with suppress(InputError):  # Prose is never unreadable.
                domains.append(parse_constraints(subject + domain, own))
        unplaced += [text] if domain and len(domains) == known else []
    return definitions, domains, unplaced
