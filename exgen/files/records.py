"""Problems and exercises in JSON."""

from collections.abc import Collection
from dataclasses import replace
from fractions import Fraction
from typing import Annotated, Any

from msgspec import Meta, Struct

from exgen.document.style import STYLES, Style
from exgen.document.work import Work
from exgen.errors import InputError
from exgen.exercise import BuildsOn, Exercise
from exgen.files.decoding import located
from exgen.files.json_toml import BareNumber, convert, keyword, to_tree
from exgen.files.mismatches import not_one_of
from exgen.files.unread_keys import refuse_other_names, refuse_switched_off, refuse_unread_keys
from exgen.grading.reading import read_choice
from exgen.kinds import every_kind, kind_named, kind_of
from exgen.lp.numbers import ZERO
from exgen.lp.problem import BINARY, MAX_ROWS, MAX_VARIABLES, NONNEGATIVE, Bounds, Constraint, Problem, Sense
from exgen.simplex.rules import Rule
from exgen.syntax.linear import split_relations
from exgen.syntax.names import variable_name
from exgen.syntax.numbers import parse_number, plain, quoted, refuse_thousands
from exgen.syntax.words import NOTHING
from exgen.text import say, series

MAX_ID_LENGTH = 64
_DATA_BESIDE = ("start_rows", "points", "changes")


class ConstraintRecord(Struct):
    coefficients: list[Fraction]
    relation: str
    rhs: Fraction


class ProblemRecord(Struct, omit_defaults=True):
    sense: str
    objective: list[Fraction]
    constraints: list[ConstraintRecord]
    bounds: list[tuple[str | None, str | None]] | None = None
    constant: Fraction | None = None
    names: list[str] | None = None
    integer: list[str] | bool | None = None
    binary: list[str] | bool | None = None


class ExerciseRecord(Struct, kw_only=True):
    id: str | None = None
    kind: str | None = None
    problem: ProblemRecord
    properties: list[str] = []
    style: Any = "row-zero"
    rule: str = "any"
    start_basis: list[str] | None = None
    data: dict[str, Any] | None = None
    part: Annotated[str, Meta(pattern=r"^[a-z]$")] | None = None
    builds_on: BuildsOn | None = None


def problem_from(record: ProblemRecord) -> Problem:
    sense = read_choice(record.sense, {"min": "", "max": ""})
    if sense is None:
        raise InputError(say("stored.sense", found=quoted(record.sense)))
    rows = []
    for index, row in enumerate(record.constraints, 1):
        with located(say("stored.constraint", number=index)):
            sides, relations = split_relations(row.relation)
            if len(relations) != 1 or any(sides):
                raise InputError(say("stored.relation", found=quoted(row.relation)))
        rows.append(Constraint(tuple(row.coefficients), relations[0], row.rhs))
    with located("bounds"):
        given = [Bounds(_end(lower, "-"), _end(upper, "+")) for lower, upper in record.bounds or ()]
    bounds = tuple(given) or (NONNEGATIVE,) * len(record.objective)
    binary = _variables(record, "binary", record.binary)
    return Problem(
        Sense(sense),
        tuple(record.objective),
        tuple(rows),
        tuple(each.within(BINARY) if j in binary else each for j, each in enumerate(bounds)),
        record.constant or ZERO,
        tuple(record.names or ()),
        tuple(sorted({*_variables(record, "integer", record.integer), *binary})),
    )


def _variables(record: ProblemRecord, key: str, given: list[str] | bool | None) -> tuple[int, ...]:
    """By the author's own names, if they all are, or else as x1..xn."""
    usual = [f"x{j}" for j in range(1, len(record.objective) + 1)]
    listed = given if isinstance(given, list) else usual * bool(given)
    if record.names and set(listed) <= set(record.names):
        return tuple(j for j, name in enumerate(record.names) if name in listed)
    if unknown := [name for name in listed if variable_name(name) not in usual]:
        names = ", ".join(record.names or usual)
        raise InputError(say("given.no-such-variable", key=key, name=quoted(unknown[0]), names=names))
    return tuple(sorted({usual.index(variable_name(name)) for name in listed}))


def _end(text: str | None, sign: str) -> Fraction | None:
    if text is None or plain(text).lower().removeprefix(sign) in ("", "inf", "infinity", "∞"):
        return None
    return parse_number(text)


def exercise_from(tree: Any, *, is_in_bank: bool = False) -> Exercise:
    """An exercise, or a bare problem, from parsed JSON. It is not yet adopted by its kind.

    A bank may have been printed, so there `"1.500"` is 3/2 and a blank bound is none, as its papers show.
    """
    if isinstance(tree, dict) and "problem" not in tree:
        tree = _without_empty_domains(tree if is_in_bank else _with_data_apart(tree))
        _check_problem(tree, is_in_bank)
        problem: dict[str, Any] = {"constraints": []} | tree
        convert(problem, ProblemRecord)  # So that an error names the place as this file has it.
        tree = tree | {"problem": problem}
    elif isinstance(tree, dict) and isinstance(tree["problem"], dict):
        refuse_unread_keys(tree, ExerciseRecord.__struct_fields__, is_model=False)
        tree = tree | {"problem": _without_empty_domains(tree["problem"])}
        with located("problem"):
            _check_problem(tree["problem"], is_in_bank)
    if isinstance(tree, dict) and not is_in_bank:
        refuse_other_names(tree)
    return exercise_from_record(convert(tree, ExerciseRecord))


def _with_data_apart(problem: dict[str, Any]) -> dict[str, Any]:
    """What the statement gives may stand beside a bare problem, if the file says which kind it is for."""
    given = {key: problem[key] for key in _DATA_BESIDE if isinstance(problem.get(key), list)}
    if not given or "data" in problem or not problem.keys() & {"kind", "properties"}:
        return problem
    return {key: value for key, value in problem.items() if key not in given} | {"data": given}


def _without_empty_domains(problem: dict[str, Any]) -> dict[str, Any]:
    """`"integer": ""` and `"binary": {}` declare nothing."""
    return {key: value for key, value in problem.items() if value or key not in ("integer", "binary")}


def _check_problem(table: dict[str, Any], is_in_bank: bool) -> None:
    """What the typed shape cannot see, and the size before any number is read."""
    known = (*ProblemRecord.__struct_fields__, *ExerciseRecord.__struct_fields__)
    refuse_unread_keys(table, known)
    if "objective" in table and "constraints" not in table and (unknown := table.keys() - {*known, "name"}):
        raise InputError(say("stored.no-constraints", key=quoted(min(unknown))))
    rows, costs = (
        value if isinstance(value := table.get(key), list) else [] for key in ("constraints", "objective")
    )
    if len(rows) > MAX_ROWS or len(costs) > MAX_VARIABLES:
        limits = {"most_rows": MAX_ROWS, "most_variables": MAX_VARIABLES}
        raise InputError(say("given.too-large", rows=len(rows), variables=len(costs), **limits))
    for number, row in enumerate(rows, 1):
        if isinstance(row, dict):
            with located(say("stored.constraint", number=number)):
                refuse_unread_keys(row, ConstraintRecord.__struct_fields__)
                if not is_in_bank:
                    refuse_switched_off(row)
                    _refuse_ambiguous([row.get("coefficients"), row.get("rhs")])
    names = table.get("names")
    if not is_in_bank and isinstance(names, list) and len(set(map(str, names))) < len(names):
        raise InputError(say("stored.same-names"))
    for key in () if is_in_bank else ("objective", "constant", "bounds"):
        with located(key):
            _refuse_ambiguous(table.get(key))
            if key == "bounds":
                _refuse_blank_lower_bounds(table.get(key))


def _refuse_blank_lower_bounds(bounds: Any) -> None:
    """A blank upper bound can only be none; a blank lower one may be none or the usual zero."""
    for pair in bounds if isinstance(bounds, list) else ():
        if isinstance(pair, list) and pair and isinstance(pair[0], str) and plain(pair[0]) in NOTHING:
            raise InputError(say("stored.blank-bound"))


def _refuse_ambiguous(value: Any) -> None:
    if isinstance(value, list):
        for item in value:
            _refuse_ambiguous(item)
    elif isinstance(value, str) and not isinstance(value, BareNumber) and len(value) > 4:
        refuse_thousands(plain(value))


def exercise_from_record(record: ExerciseRecord) -> Exercise:
    rule = keyword(record.rule)
    if rule not in tuple(Rule):
        raise InputError(("rule: ", not_one_of(Rule, record.rule)))
    if record.id and (len(record.id) > MAX_ID_LENGTH or not record.id.isprintable()):
        raise InputError(say("stored.id", limit=MAX_ID_LENGTH, found=quoted(record.id)))
    return Exercise(
        problem_from(record.problem),
        "" if record.kind is None else kind_named(keyword(record.kind)).name,
        tuple(record.properties),
        _style_from(record.style),
        Rule(rule),
        tuple(map(variable_name, record.start_basis)) if record.start_basis else None,
        Work(record.data),
        record.id and record.id.strip(),
        record.part or "",
        record.builds_on or BuildsOn(),
    )


def _style_from(value: Any) -> Style:
    with located("style"):
        if not isinstance(value, str):
            return convert(value, Style)
        if keyword(value) not in STYLES:
            raise InputError(say("stored.style", styles=", ".join(STYLES), found=quoted(value)))
        return STYLES[keyword(value)]


def ready(exercise: Exercise) -> Exercise:
    """The exercise as its kind completes it, under its own id; InputError if it does not suit the kind."""
    kind = kind_of(exercise)
    if exercise.part and not kind.takes_integers:
        exercise = exercise.on_the_relaxation()
    if exercise.problem.integer and not kind.takes_integers:
        others = series(each.name for each in every_kind() if each.takes_integers)
        raise InputError(say("given.not-for-integers", kind=kind.name, kinds=others))
    adopted = kind.adopt(exercise)
    if exercise.stored_id in (None, adopted.stored_id):
        return adopted
    return replace(adopted, stored_id=exercise.stored_id)


def as_variant(exercise: Exercise, names: Collection[str]) -> Exercise:
    """The variant of its kind that these properties ask for. A given problem leaves no other choice."""
    variants = kind_named(exercise.kind).variants
    for name in (name for name in sorted(names) if name not in variants):
        known = (
            say("stored.its-variants", names=", ".join(variants)) if variants else say("stored.no-variants")
        )
        raise InputError(say("stored.not-a-variant", name=quoted(name), kind=exercise.kind, known=known))
    if set(names) <= set(exercise.properties):
        return exercise
    return replace(exercise, properties=tuple(sorted({*exercise.properties, *names})))


def without_foreign_data(stored: Exercise, kind: str | None, names: Collection[str]) -> Exercise:
    """What a bank holds for one kind or variant means nothing to another."""
    is_the_same = kind in (None, stored.kind) and set(names) <= set(stored.properties)
    return stored if is_the_same else replace(stored, data=Work())


def ready_as(stored: Exercise, chosen: Exercise) -> Exercise:
    """`stored`, as options have restated it. If they changed it, it is another exercise with a new id."""
    if chosen == stored:
        return ready(stored)
    return ready(replace(chosen, stored_id=None, part="", builds_on=BuildsOn(), relaxes=()))


def problem_record(problem: Problem) -> ProblemRecord:
    return ProblemRecord(
        problem.sense.value,
        list(problem.objective),
        [
            ConstraintRecord(list(row.coefficients), row.relation.value, row.rhs)
            for row in problem.constraints
        ],
        [
            (None if lower is None else str(lower), None if upper is None else str(upper))
            for lower, upper in problem.bounds
        ],
        problem.constant or None,
        list(problem.names) or None,
        [(problem.names or problem.variables)[j] for j in problem.integer] or None,
    )


def exercise_tree(exercise: Exercise) -> dict[str, Any]:
    style = exercise.style
    record = ExerciseRecord(
        id=exercise.id,
        kind=exercise.kind,
        problem=problem_record(exercise.stated_problem),
        properties=list(exercise.properties),
        style=style.name if STYLES.get(style.name) == style else style,
        rule=exercise.rule.value,
        start_basis=list(exercise.start_basis) if exercise.start_basis else None,
        data=exercise.data.value,
        part=exercise.part or None,
        builds_on=exercise.builds_on if exercise.builds_on.letters() else None,
    )
    optional = ("data", "part", "builds_on")
    return {key: value for key, value in to_tree(record).items() if value is not None or key not in optional}
