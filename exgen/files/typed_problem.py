"""A problem as people type it: `max 3x1 + 2x2`, then one constraint a line."""

import re
from dataclasses import dataclass, field
from fractions import Fraction

from exgen.errors import InputError
from exgen.files.decoding import located
from exgen.lp.numbers import ZERO, plain
from exgen.lp.problem import MAX_ROWS, MAX_VARIABLES, Bounds, Constraint, Problem, Relation, Sense
from exgen.lp.syntax import Linear, parse_linear, parse_relations, split_relations, variable_name

INTEGERS_REFUSED = (
    "integer variables are not supported: exgen solves linear programs with continuous variables"
)

_COMMENT = re.compile(r"(#|//|^\s*[%\\]).*")
_OBJECTIVE = re.compile(
    r"(?i)(?:\w+ ?= ?)?(min|max|mas)(?:imi[sz]e|imum|s?imizza(?:re)?|s?imo)?(?![a-z])[ .:]*(.*)"
)
_OBJECTIVE_NAME = re.compile(r"^\w+ ?(?:\([\w, ]*\))? ?[=:]")
_LEAD_IN = r"(?:s\. ?t\.?|s\. ?a\.?|t\. ?c\.?|s\. ?v\.?|(?:st|subject to|such that|soggett[oa] a(?:i vincoli)?|tale che|(?:con i |sotto i )?vincoli|constraints|con|with)\b)"
_SUBJECT_TO = re.compile(rf"(?i)(?:^| ){_LEAD_IN} ?:?")
_LABEL = re.compile(r"^(?:[\w .]+:|\(\d+\) (?![*/])|\d+[.)] |[•{] ?)")
_NAMES = r"[^\W\d][\w{}]*(?: ?(?:,|\be\b|\band\b) ?(?:[^\W\d][\w{}]*|\.\.\.))*"
_FREE = re.compile(
    rf"(?i)({_NAMES}) (?:(?:è|is|are|sono) )?(?:liber[aeoi]|free|unrestricted|urs|qualsiasi|qualunque|non vincolat[ae]|(?:in|∈) ?R)(?: (?:in|di) (?:segno|sign))?|free ({_NAMES})"
)
_INTEGER = re.compile(
    r"(?i)\b(?:int|integers?|inter[aeoi]|bin|binary|binaries|binari[aeo]|generals?)\b|(?:∈|\bin) ?(?:[ZN]\b|\{)"
)
_FOR_ALL = re.compile(r"(?i),? ?(?:∀|per ogni|for all) ?[ij]$|,? [ij] ?= ?1 ?, ?\.\.\..*$")


@dataclass
class _Reading:
    """What the lines after the objective have said so far."""

    prefer_bounds: bool
    rows: list[tuple[Linear, Relation]] = field(default_factory=list)
    lower: dict[str, Fraction | None] = field(default_factory=dict)
    upper: dict[str, Fraction] = field(default_factory=dict)
    signed: dict[str, int] = field(default_factory=dict)
    """The line on which each variable was said to be nonnegative."""

    def statement(self, text: str, line: int, as_bound: bool) -> None:
        if free := _FREE.fullmatch(text):
            self.lower |= dict.fromkeys(_listed(free[1] or free[2]))
            return
        sides, relations = split_relations(text)
        several = next(
            (i for i, side in enumerate(sides) if re.fullmatch(_NAMES, side) and len(_listed(side)) > 1), None
        )
        for name in _listed(sides[several]) if several is not None else [""]:
            chain = [name if i == several else side for i, side in enumerate(sides)]
            for left, relation, right in zip(chain, relations, chain[1:], strict=False):
                self._relation(left, relation, right, line, as_bound or len(relations) > 1)
        if not relations:
            parse_linear(text)
            raise InputError("expected <=, >= or =")

    def _relation(self, left: str, relation: Relation, right: str, line: int, as_bound: bool) -> None:
        for infinite, other in ((left, right), (right, left)):
            if found := re.fullmatch(r"(?i)([-+]?) ?(?:inf|infinity|∞)", infinite):
                if found[1] == "-":
                    self.lower[variable_name(other)] = None
                return
        [(expression, _)] = parse_relations(f"{left} {relation} {right}")
        if not parse_linear(left).terms:
            expression, relation = expression.times(Fraction(-1)), relation.flipped
        if list(expression.terms.values()) == [1] and relation is not Relation.EQ:
            [name], end = expression.terms, -expression.constant
            ends = self.lower if relation is Relation.GE else self.upper
            is_sign = end <= 0 if relation is Relation.GE else end == 0
            if ends.get(name) is None and (as_bound or is_sign or (self.prefer_bounds and end > 0)):
                ends[name] = end
                if relation is Relation.GE and not end and not as_bound:
                    self.signed[name] = line
                return
        self.rows.append((expression, relation))


def parse_problem(text: str, *, prefer_bounds: bool = False) -> Problem:
    """`x1 <= 4` is a constraint and `0 <= x1 <= 4` a bound; with `prefer_bounds` both are bounds."""
    lines = _statements(text)
    start = next((i for i, (_, line) in enumerate(lines) if _OBJECTIVE.fullmatch(line)), None)
    if start is None or any(re.search("[<>≤≥]", line) for _, line in lines[:start]):
        raise InputError(
            f"line {lines[0][0] if lines else 1}: expected the objective first, such as 'max 3x1 + 2x2'"
        )
    (number, line), *rest = lines[start:]
    found = _OBJECTIVE.fullmatch(line)
    assert found is not None
    typed = found[2]
    if not typed and rest:
        (number, typed), *rest = rest
    with located(f"line {number}"):
        objective = parse_linear(_OBJECTIVE_NAME.sub("", typed))
    reading, in_bounds = _Reading(prefer_bounds), False
    for number, line in rest:
        with located(f"line {number}"):
            if _INTEGER.search(line):
                raise InputError(INTEGERS_REFUSED)
            if line.lower().rstrip(":") in ("bounds", "end"):
                in_bounds = True
                continue
            for statement in _split_at_commas(_FOR_ALL.sub("", _LABEL.sub("", line)).strip()):
                reading.statement(statement, number, in_bounds)
            if len(reading.rows) > MAX_ROWS:
                raise InputError(f"more than the limit of {MAX_ROWS} constraints")
    return _problem(Sense.MIN if found[1].lower() == "min" else Sense.MAX, objective, reading, text)


def _statements(text: str) -> list[tuple[int, str]]:
    """The numbered lines without comments, split at semicolons, and joined where one ends in a sign."""
    lines: list[tuple[int, str]] = []
    for number, line in enumerate(text.split("\n"), 1):
        for piece in _SUBJECT_TO.sub(";", plain(_COMMENT.sub("", line))).split(";"):
            if not (piece := piece.strip().rstrip(",").removesuffix(".").strip()):
                continue
            if lines and lines[-1][1][-1] in "+-" and len(lines[-1][1].strip("-")) > 0:
                lines[-1] = (lines[-1][0], f"{lines[-1][1]} {piece}")
            else:
                lines.append((number, piece))
    return lines


def _split_at_commas(line: str) -> list[str]:
    """`x1, x2 >= 0, x3 libera` is two statements; the comma in `1,5` splits nothing."""
    statements, pending = [], ""
    for piece in re.split(r"(?<!\d),|,(?!\d)|(?<=[a-zA-Z_]\d),", line):
        pending = f"{pending},{piece}" if pending else piece
        if re.search("[=<>≤≥⩽⩾≦≧]", pending) or _FREE.fullmatch(pending.strip()):
            statements.append(pending.strip())
            pending = ""
    return [*statements, pending.strip()] if pending.strip() else statements


def _listed(text: str) -> list[str]:
    """The names in `x1, x2 e x3` or `x1, ..., x4`."""
    names = [variable_name(name) for name in re.split(r",|\be\b|\band\b", text) if name.strip()]
    if "..." in names[1:-1]:
        at = names.index("...")
        first, last = (re.fullmatch(r"(\D+)(\d{1,2})", name) for name in (names[at - 1], names[at + 1]))
        if first and last:
            names[at : at + 1] = [f"{first[1]}{j}" for j in range(int(first[2]) + 1, int(last[2]))]
    return names


def _problem(sense: Sense, objective: Linear, reading: _Reading, text: str) -> Problem:
    used = list(
        dict.fromkeys(
            name for expression in (objective, *(row for row, _ in reading.rows)) for name in expression.terms
        )
    )
    indexed = all(re.fullmatch(r"x[1-9]\d?", name) for name in used)
    if len({re.sub(r"\d+$", "", name) for name in used}) == 1:
        used.sort(key=lambda name: (len(name), name))
    for whole in {"x", "xi", "xj", "x_i", "x_j"} - set(used):  # `x >= 0` speaks of every variable
        if whole in reading.lower:
            lowest = reading.lower.pop(whole)
            reading.lower = {name: lowest for name in used if reading.upper.get(name) != 0} | reading.lower
        if whole in reading.upper:
            reading.upper = dict.fromkeys(used, reading.upper.pop(whole)) | reading.upper
    for name in (*reading.lower, *reading.upper):
        if name not in used:
            if not (indexed and re.fullmatch(r"x[1-9]\d?", name)):
                raise InputError(
                    f"the variable {name!r} has a bound, but is in no constraint and not in the objective"
                )
            used.append(name)
    for name in used:
        if reading.signed and name not in reading.lower and reading.upper.get(name) != 0:
            line = min(reading.signed.values())
            raise InputError(
                f"line {line}: the sign of {name} is not stated: add '{name} >= 0' or '{name} libera'"
            )
    if len(used) > MAX_VARIABLES:
        raise InputError(f"more than the limit of {MAX_VARIABLES} variables")
    names = [f"x{j}" for j in range(1, max(int(name[1:]) for name in used) + 1)] if indexed and used else used
    bounds = (
        Bounds(
            reading.lower.get(name, None if reading.upper.get(name, 1) <= 0 else ZERO),
            reading.upper.get(name),
        )
        for name in names
    )
    spelled = {variable_name(word): word for word in reversed(re.findall(r"[^\W\d_]\w*", text))}
    problem = Problem(
        sense,
        objective.coefficients(names),
        tuple(Constraint(row.coefficients(names), relation, -row.constant) for row, relation in reading.rows),
        tuple(bounds),
        objective.constant,
        () if indexed else tuple(spelled.get(name, name) for name in names),
    )
    problem.check_size()
    return problem
