"""An exercise: all that is needed to state it, solve it and mark it."""

import hashlib
import json
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache, cached_property
from typing import TypeVar, get_type_hints

import msgspec

from exgen.document.recognition import recognised
from exgen.document.style import ROW_ZERO, STYLES, Style
from exgen.document.work import Work
from exgen.errors import InputError
from exgen.lp.problem import Problem
from exgen.simplex.rules import Rule
from exgen.syntax.names import variable_name
from exgen.syntax.words import NOTHING
from exgen.text import Inline, say

# Crockford's base 32: no I, L, O or U, so an id survives being copied by hand.
ID_ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
_CONFUSED = str.maketrans("OIL", "011", " -_–—−\u00a0")


Record = TypeVar("Record", bound=msgspec.Struct)


class Names(tuple[str, ...]):
    """In a kind's record: variables, which may be stored as a list or typed as `{x1, x2}`."""


class Numbers(tuple[Fraction, ...]):
    """In a kind's record: a vector, which may be stored as a list or typed as `(1, 3/2)`."""


def _typed_value(shape: type, value: object) -> object:
    if shape is Names:
        return Names(map(variable_name, Work(value).members()))
    if shape is Numbers:
        return Numbers(_typed_number(entry) for entry in Work(value).members())
    if shape is not Fraction:
        raise NotImplementedError(shape)
    return _typed_number(value)


@cache
def _whole_numbers_of(record: type) -> list[str]:
    return [key for key, shape in get_type_hints(record).items() if shape in (int, int | None)]


def _typed_number(value: object) -> Fraction:
    try:
        return Work(value).number()
    except InputError as error:
        raise ValueError from error  # msgspec adds the place only to this and TypeError.


def _misfit(error: msgspec.ValidationError) -> Inline:
    fault, _, place = str(error).replace("`", "'").partition(" - at '$")
    inner = error.__cause__ and error.__cause__.__cause__
    cause = (
        inner.message
        if isinstance(inner, InputError)
        else recognised(fault[:1].lower() + fault[1:], "given.data")
    )
    return say("given.at", place=f"data{place[:-1]}", cause=cause)


class BuildsOn(msgspec.Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """For each result that a part takes from the student instead of printing it, the part that finds it."""

    model: str = ""
    standard_form: str = ""
    optimum: str = ""
    dual: str = ""

    def letters(self) -> dict[str, str]:
        """By result, for those that it takes."""
        return {result: letter for result, letter in msgspec.structs.asdict(self).items() if letter}


def usual_kind(problem: Problem) -> str:
    """The method for a problem that comes with none."""
    return "branch-and-bound" if problem.integer else "simplex"


@dataclass(frozen=True)
class Exercise:
    problem: Problem
    kind: str = ""
    """Left out, it becomes the usual one for the problem."""
    properties: tuple[str, ...] = ()
    style: Style = ROW_ZERO
    rule: Rule = Rule.ANY
    start_basis: tuple[str, ...] | None = None
    data: Work = field(default_factory=Work)
    """Whatever else the kind's statement gives, as it is stored. A kind reads it through `data_as`."""
    stored_id: str | None = field(default=None, compare=False)
    """The id under which a bank holds it, which wins over the computed one."""
    part: str = ""
    """Its letter, if it is one of several questions on one problem."""
    builds_on: BuildsOn = field(default_factory=BuildsOn)
    is_weak: bool = field(default=False, compare=False)
    """Just generated, and the best that its request leaves room for. A bank does not keep this."""
    relaxes: tuple[int, ...] = ()
    """For a part about the relaxation: the variables that are integer in the problem that the parts share."""

    def __post_init__(self) -> None:
        if not self.kind:
            object.__setattr__(self, "kind", usual_kind(self.problem))

    def __hash__(self) -> int:
        return hash((self.problem, self.kind))  # `data` cannot be hashed.

    @cached_property
    def id(self) -> str:
        return self.stored_id or self.content_id

    @cached_property
    def content_id(self) -> str:
        """Comes from the content, so the same exercise has the same one everywhere."""
        problem = self.stated_problem
        rows = [(row.coefficients, row.relation, row.rhs) for row in problem.constraints]
        style = (
            self.style.name if self.style == STYLES.get(self.style.name) else msgspec.to_builtins(self.style)
        )
        stated = [problem.sense, problem.objective, problem.constant, rows, problem.bounds, problem.names]
        stated += [problem.integer] if problem.integer else []
        content = [self.kind, stated, style, self.rule, self.start_basis, self.data.value]
        return id_of([*content, self.part, msgspec.to_builtins(self.builds_on)] if self.part else content)

    @property
    def stated_problem(self) -> Problem:
        """As the paper and the bank have it."""
        return replace(self.problem, integer=self.relaxes) if self.relaxes else self.problem

    def on_the_relaxation(self) -> "Exercise":
        return replace(self, problem=self.problem.relaxation(), relaxes=self.stated_problem.integer)

    def data_as(self, record: type[Record]) -> Record:
        """`data` as the kind's record. A blank or a dash takes the default; InputError names a bad key."""
        stored = self.data.value if isinstance(self.data.value, dict) else {}
        given = {key: value.strip() if isinstance(value, str) else value for key, value in stored.items()}
        given = {
            key: value for key, value in given.items() if not self.data[key].is_blank and value not in NOTHING
        }
        for key in _whole_numbers_of(record):
            if (text := self.data[key].text).isdecimal() and len(text) < 10:
                given[key] = int(text)  # It may have leading zeros.
        try:
            return msgspec.convert(given, record, strict=False, dec_hook=_typed_value)
        except msgspec.ValidationError as error:
            raise InputError(_misfit(error)) from None

    def with_data(self, **data: object) -> "Exercise":
        """Numbers and tuples are stored as JSON text and lists."""
        return replace(self, data=self.data.with_slots(data), stored_id=None)


def id_of(content: object) -> str:
    digest = hashlib.sha256(json.dumps(content, default=str, sort_keys=True).encode()).digest()
    letters = "".join(ID_ALPHABET[byte % 32] for byte in digest[:8])
    return f"{letters[:4]}-{letters[4:]}"


def is_content_id(typed: str) -> bool:
    """Whether it has the shape of the ids that exgen makes."""
    return len(key := id_key(typed)) == 8 and set(key) <= set(ID_ALPHABET)


def id_key(typed: str) -> str:
    """What two spellings of one id have in common: case, dashes and O for 0 do not matter."""
    return typed.upper().translate(_CONFUSED)
