"""What a story asks for, however it is told: its decisions, its requirements and its reference model."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from exgen.document import maths
from exgen.document.blocks import Document
from exgen.kinds.modelling.integer.search import Inequality, inequalities
from exgen.lp.numbers import ONE, ZERO
from exgen.lp.problem import BINARY, NONNEGATIVE, Constraint, Problem, Relation, Sense
from exgen.syntax.linear import Linear
from exgen.syntax.names import name_in_tex
from exgen.text import Inline, Math


def total(names: Iterable[str], factor: Fraction | int = 1) -> Linear:
    return Linear(dict.fromkeys(names, Fraction(factor)))


def number(value: Fraction | int) -> Linear:
    return Linear({}, Fraction(value))


def symbol(name: str) -> str:
    """`yA` is y with the index A."""
    is_indexed = len(name) > 1 and name[0].islower() and name[1:].isalnum() and name[1:].isupper()
    return name_in_tex(f"{name[0]}_{name[1:]}" if is_indexed else name)


@dataclass(frozen=True, slots=True)
class Variable:
    name: str
    meaning: Inline
    cost: Fraction = ZERO
    """Its coefficient in the objective."""
    is_integer: bool = True
    is_binary: bool = False
    about: tuple[Inline, ...] = ()
    """The things of the story that it is about, by which a student's definition of it is known."""

    @property
    def domain(self) -> str:
        return "binary" if self.is_binary else "whole" if self.is_integer else "real"


@dataclass(frozen=True)
class ModelRow:
    """A constraint of the reference model, with its sides as a person writes them."""

    left: Linear
    relation: Relation
    right: Linear
    has_big_m: bool = False
    """The one coefficient on the right is a value for M."""

    @property
    def expression(self) -> Linear:
        return self.left.plus(self.right, -ONE)

    @cached_property
    def rows(self) -> list[Inequality]:
        return inequalities(self.expression, self.relation)

    def written(self, names: Mapping[str, str]) -> tuple[str, str]:
        """Its two sides, with these names for the variables."""
        left, right = (
            [(side.constant, ""), *((a, names[name]) for name, a in side.terms.items())]
            for side in (self.left, self.right)
        )
        return maths.combination(left), f"M {right[1][1]}" if self.has_big_m else maths.combination(right)

    def shown(self, symbols: Mapping[str, str]) -> Math:
        return Math(f" {maths.RELATIONS[self.relation]} ".join(self.written(symbols)))


@dataclass(frozen=True, eq=False)
class Requirement:
    label: Inline
    lines: tuple[ModelRow, ...]
    advice: Inline = ""
    """How a condition is put into a model. A limit of the table needs none."""
    priced: str = ""
    """For a condition that forbids nothing, the variable that carries its cost."""
    allows_surplus: bool = False
    """For a demand: delivering more never pays, so `≥` is as good as `=`."""

    @property
    def rows(self) -> list[Inequality]:
        return [row for line in self.lines for row in line.rows]

    @property
    def names(self) -> set[str]:
        return {name for line in self.lines for name in line.expression.terms} | ({self.priced} - {""})


@dataclass(frozen=True, slots=True)
class Activity:
    """Something that is used or not, such as a product or a depot."""

    amount: Linear
    most: Fraction
    label: Inline

    def upper_link(self, switch: Linear) -> ModelRow:
        return ModelRow(self.amount, Relation.LE, switch.times(self.most), has_big_m=True)

    def lower_link(self, switch: Linear) -> ModelRow:
        return ModelRow(self.amount, Relation.GE, switch)


@dataclass(frozen=True)
class Specification:
    """A plan gives a value to each decision. It is allowed if it meets the requirements."""

    text: Document
    sense: Sense
    decisions: tuple[Variable, ...]
    requirements: tuple[Requirement, ...]
    auxiliaries: tuple[Variable, ...] = ()
    upper_links: tuple[ModelRow, ...] = ()
    lower_links: tuple[ModelRow, ...] = ()
    activities: Mapping[str, Activity] = field(default_factory=dict)
    """By the name of the binary variable that says whether it is used, which the model may not need."""
    definitions: tuple[Inequality, ...] = ()
    """They leave each auxiliary variable just one value for a plan: the one that its meaning says."""
    legend: tuple[Inline, ...] = ()
    """The definitions of the decisions, unless the text has them."""
    constant: Fraction = ZERO

    @property
    def variables(self) -> tuple[Variable, ...]:
        return (*self.decisions, *self.auxiliaries)

    @cached_property
    def names(self) -> list[str]:
        return [each.name for each in self.variables]

    @cached_property
    def symbols(self) -> dict[str, str]:
        return {name: symbol(name) for name in self.names}

    @property
    def lines(self) -> list[ModelRow]:
        asked = (line for each in self.requirements for line in each.lines)
        return [*asked, *self.upper_links, *self.lower_links]

    @cached_property
    def objective(self) -> Linear:
        return Linear({each.name: each.cost for each in self.variables if each.cost}, self.constant)

    @cached_property
    def integer(self) -> frozenset[str]:
        return frozenset((*self.activities, *(each.name for each in self.variables if each.is_integer)))

    @cached_property
    def decision_domains(self) -> list[Inequality]:
        return [row for each in self.decisions for row in domain_rows(each.name, each.is_binary)]

    @cached_property
    def frame(self) -> list[Inequality]:
        """What holds of any plan, allowed or not: the domains and the definitions."""
        binary = {*self.activities, *(each.name for each in self.variables if each.is_binary)}
        names = dict.fromkeys((*self.names, *self.activities))
        return [*(row for name in names for row in domain_rows(name, name in binary)), *self.definitions]

    @cached_property
    def allowed(self) -> list[Inequality]:
        return [*self.frame, *(row for each in self.requirements for row in each.rows)]

    def constraint(self, expression: Linear, relation: Relation) -> Constraint:
        entries = tuple(expression.terms.get(name, ZERO) for name in self.names)
        return Constraint(entries, relation, -expression.constant)

    @cached_property
    def problem(self) -> Problem:
        """The reference model."""
        return Problem(
            self.sense,
            tuple(each.cost for each in self.variables),
            tuple(self.constraint(line.expression, line.relation) for line in self.lines),
            tuple(BINARY if each.is_binary else NONNEGATIVE for each in self.variables),
            self.constant,
            tuple(self.names),
            tuple(j for j, each in enumerate(self.variables) if each.is_integer),
        )


def domain_rows(name: str, is_binary: bool) -> list[Inequality]:
    rows = [Inequality(total([name], -1))]
    return [*rows, Inequality(Linear({name: ONE}, -ONE))] if is_binary else rows
