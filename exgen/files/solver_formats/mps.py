"""MPS, in fixed columns or free."""

import math
import re
from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass, field
from fractions import Fraction

from exgen.errors import LineError
from exgen.files.solver_formats.claims import SENSE, Claim, SolverFormat, Source
from exgen.files.solver_formats.model import Limit, Model, too_many_rows
from exgen.files.solver_formats.refusals import unsupported
from exgen.files.solver_formats.tokens import MAX_TOKENS, NUMBER
from exgen.lp.numbers import ZERO
from exgen.lp.problem import MAX_ROWS, Relation, Sense
from exgen.syntax.linear import Linear
from exgen.syntax.numbers import plain, quoted
from exgen.text import Inline, say

_SECTIONS = ("NAME", "OBJSENSE", "OBJSENS", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA")
_UNSUPPORTED = {
    **dict.fromkeys(
        ("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION"), say("solvers.feature.nonlinear")
    ),
    **dict.fromkeys(("SOS", "SETS"), say("solvers.feature.sos")),
    "INDICATORS": say("solvers.feature.indicators"),
}
_RELATIONS = {"L": Relation.LE, "G": Relation.GE, "E": Relation.EQ, "N": None}
_BOUNDS = {"UP": Relation.LE, "LO": Relation.GE, "FX": Relation.EQ, "UI": Relation.LE, "LI": Relation.GE}
_OPEN_SIDES = {"FR": (Relation.GE, Relation.LE), "MI": (Relation.GE,), "PL": (Relation.LE,), "BV": ()}
_VALUE = re.compile(rf"(?ai)[-+]?(?:{NUMBER}|inf|infinity)")
_FIXED = re.compile(r" (..) (.{8})  (.{8})  (.{12})   (.{8})  (.{12})")
_NAME_COLUMNS = 14


def _claim(source: Source) -> Claim:
    has_sections = all(re.search(rf"(?im)^{name}$", source.text) for name in ("ROWS", "COLUMNS"))
    has_one = re.search(r"(?m)^(?:ROWS|COLUMNS|ENDATA)$", source.text)
    is_named = source.suffix == ".mps" and re.search(r"(?m)^(?:NAME|\*)", source.text)
    return Claim.CERTAIN if has_sections or has_one or is_named else Claim.NONE


def _read(source: Source) -> Model:
    """Only a name with a space in it needs the fixed columns. The longer reading names the fault."""
    try:
        return _Reader(source).read(_free_fields)
    except LineError as free:
        try:
            return _Reader(source).read(_fixed_fields)
        except LineError as fixed:
            raise (fixed if fixed.line > free.line else free) from None


def _free_fields(card: str) -> list[str]:
    return plain(card).split()


def _fixed_fields(card: str) -> list[str]:
    found = _FIXED.fullmatch(card.rstrip().ljust(61))
    return [text for text in map(plain, found.groups()) if text] if found else _free_fields(card)


@dataclass
class _Row:
    line: int
    relation: Relation | None
    terms: dict[str, Fraction] = field(default_factory=dict)
    values: dict[str, Limit] = field(default_factory=dict)
    """Its entries in RHS and in RANGES."""

    def ends(self) -> list[tuple[Relation, Limit]]:
        rhs, width = self.values.get("RHS", ZERO), self.values.get("RANGES")
        if self.relation is None or width is None or isinstance(rhs, float):
            return [(self.relation, rhs)] if self.relation else []
        if not width:
            return [(Relation.EQ, rhs)]
        spread = max(width, -width)
        if self.relation is Relation.GE or (self.relation is Relation.EQ and width > 0):
            return [(Relation.GE, rhs), (Relation.LE, rhs + spread)]
        return [(Relation.GE, rhs - spread), (Relation.LE, rhs)]


@dataclass
class _Reader:
    source: Source
    model: Model = field(default_factory=lambda: Model(infinity=1e20, keeps_rows=True))
    rows: dict[str, _Row] = field(default_factory=dict)
    sense: Sense | None = None
    objective_name: tuple[str, int] | None = None
    vectors: dict[str, str] = field(default_factory=dict)
    """The name of the one vector in each of RHS, RANGES and BOUNDS."""
    column: str = ""
    in_integers: bool = False
    line: int = 1

    def read(self, fields_of: Callable[[str], list[str]]) -> Model:
        section = ""
        for line, card in self._cards():
            self.line, words = line, _free_fields(card)
            if section == "ENDATA":
                raise LineError(self.line, say("solvers.after-end", text=quoted(words[0])))
            if self._is_header(section, card, words):
                section = words[0].upper()
                if section != "NAME" and words[1:]:
                    self._entry(section, words[1:], card)
            else:
                self._entry(section, fields_of(card), card)
        if section != "ENDATA":
            raise LineError(
                self.line, say("solvers.expected", expected="'ENDATA'", found=say("solvers.the-end"))
            )
        return self._finished()

    def _cards(self) -> Iterator[tuple[int, str]]:
        """The lines, without comments: `*` begins one at the left, and `$` after a field."""
        for number, line in enumerate(self.source.raw.replace("\u00a0", " ").split("\n"), 1):
            if number > MAX_TOKENS:
                raise LineError(number, say("solvers.too-long", limit=MAX_TOKENS))
            card = re.split(r"\s\$", line, maxsplit=1)[0]
            if plain(card) and not re.match(r"\*|\s+\*(?:\s|$)", card):
                yield number, card

    def _is_header(self, section: str, card: str, words: list[str]) -> bool:
        title = words[0].upper()
        is_data = section in ("ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS")
        if title in _SECTIONS:
            return (
                len(words) == 1
                or (not is_data and title in _SECTIONS[:4])
                or (title == "OBJSENSE" and len(words) == 2)
            )
        if title in _UNSUPPORTED and (len(words) == 1 or not card[0].isspace()):
            raise unsupported(self.line, _UNSUPPORTED[title], words[0])
        is_awaited = (section.startswith("OBJSENS") and not self.sense) or (
            section == "OBJNAME" and not self.objective_name
        )
        if not is_awaited and (not is_data or (len(words) == 1 and not card[0].isspace())):
            raise LineError(self.line, say("solvers.unknown-section", name=quoted(words[0])))
        return False

    def _entry(self, section: str, fields: list[str], card: str) -> None:
        if section == "ROWS":
            self._row(fields)
        elif section == "COLUMNS":
            is_nameless = len(fields) % 2 == 0 and card[:_NAME_COLUMNS].isspace() and self.column
            self._column([self.column, *fields] if is_nameless else fields)
        elif section in ("RHS", "RANGES"):
            has_name = len(fields) % 2 or fields[0] not in self.rows
            for name, value in self._pairs(self._in_vector(section, fields) if has_name else fields):
                self._once(self.rows[name].values, section, name)
                self.rows[name].values[section] = self._limit(value)
        elif section == "BOUNDS":
            self._bound(fields[0].upper(), fields[1:])
        elif section == "OBJNAME":
            self.objective_name = " ".join(fields), self.line
        elif re.fullmatch(SENSE, word := " ".join(fields).lower()) and not self.sense:
            self.sense = Sense(word[:3])
        else:
            raise self._expected(say("solvers.either", first="'MAX'", second="'MIN'"), " ".join(fields))

    def _row(self, fields: list[str]) -> None:
        if len(fields) != 2 or fields[0].upper() not in _RELATIONS:
            raise self._expected(say("solvers.a-row"), " ".join(fields))
        self._once(self.rows, fields[1], fields[1])
        if len(self.rows) > 2 * MAX_ROWS:  # Rows of type N do not count.
            raise too_many_rows(self.line)
        self.rows[fields[1]] = _Row(self.line, _RELATIONS[fields[0].upper()])

    def _column(self, fields: list[str]) -> None:
        if len(fields) > 2 and fields[-2].strip("'\"").upper() == "MARKER" and fields[-2] not in self.rows:
            if (marker := fields[-1].strip("'\"").upper()) not in ("INTORG", "INTEND"):
                raise self._expected(say("solvers.either", first="'INTORG'", second="'INTEND'"), marker)
            self.in_integers = marker == "INTORG"
            return
        pairs = self._pairs(fields[1:])
        if fields[0] != self.column:
            self._once(self.model.variables, fields[0], fields[0])
        self.column, variable = fields[0], self.model.variable(fields[0], self.line)
        if self.in_integers:
            self.model.set_integer(variable, self.line)
        for name, value in pairs:
            self._once(self.rows[name].terms, self.column, name)
            self.rows[name].terms[self.column] = self.model.number(self._numeral(value), self.line)

    def _bound(self, kind: str, fields: list[str]) -> None:
        if kind in ("SC", "SI"):
            raise unsupported(self.line, say("solvers.feature.semicontinuous"), kind)
        if kind in _OPEN_SIDES and fields and fields[-1] in self.model.variables:
            fields = [*fields, "0"]  # These types need no value, though some programs write one.
        if kind not in _BOUNDS | _OPEN_SIDES or len(fields) not in (2, 3):
            raise self._expected(say("solvers.a-bound"), " ".join((kind, *fields)))
        name, value = self._in_vector("BOUNDS", fields) if len(fields) == 3 else fields
        limit, variable = self._limit(value), self.model.known(name, self.line)
        if kind in _BOUNDS:
            self.model.set_bound_once(variable, _BOUNDS[kind], limit, self.line)
        for side in _OPEN_SIDES.get(kind, ()):
            self.model.set_bound_once(
                variable, side, math.inf if side is Relation.LE else -math.inf, self.line
            )
        if kind in ("BV", "LI", "UI"):
            self.model.set_integer(variable, self.line, binary=kind == "BV")

    def _in_vector(self, section: str, fields: list[str]) -> list[str]:
        if self.vectors.setdefault(section, fields[0]) != fields[0]:
            raise LineError(self.line, say("solvers.second-vector", section=section, name=quoted(fields[0])))
        return fields[1:]

    def _pairs(self, fields: list[str]) -> list[tuple[str, str]]:
        if len(fields) not in (2, 4):
            raise self._expected(say("solvers.row-and-value"), " ".join(fields))
        for name in fields[::2]:
            if name not in self.rows:
                raise LineError(self.line, say("solvers.unknown-row", name=quoted(name)))
        return list(zip(fields[::2], fields[1::2], strict=True))

    def _numeral(self, text: str) -> str:
        if not _VALUE.fullmatch(numeral := re.sub("[dD]", "e", text)):  # Fortran writes 1D3.
            raise self._expected(say("solvers.a-number"), text)
        return numeral

    def _limit(self, text: str) -> Limit:
        if self.model.is_infinite(numeral := self._numeral(text)):
            return -math.inf if numeral.startswith("-") else math.inf
        return self.model.number(numeral, self.line)

    def _once(self, seen: Container[str], key: str, name: str) -> None:
        if key in seen:
            raise LineError(self.line, say("solvers.twice", name=quoted(name)))

    def _expected(self, expected: Inline, found: str) -> LineError:
        return LineError(self.line, say("solvers.expected", expected=expected, found=quoted(found)))

    def _finished(self) -> Model:
        """The objective is the first row of type N; any other constrains nothing."""
        name = next((name for name, row in self.rows.items() if row.relation is None), "")
        if self.objective_name and self.objective_name[0] != name:
            raise LineError(self.objective_name[1], say("solvers.objective-name"))
        objective = self.rows.get(name, _Row(1, None))
        self._refuse_unbounded_markers()
        # PuLP records the sense only in a comment.
        maximises = re.search(r"(?im)^\*SENSE: ?max", self.source.text)
        sense = self.sense or (Sense.MAX if maximises else Sense.MIN)
        self.model.set_objective(sense, Linear(objective.terms, self._constant(objective)), objective.line)
        for row in self.rows.values():
            for relation, limit in row.ends():
                self.model.add_row(Linear(row.terms), relation, limit, row.line)
        return self.model

    def _refuse_unbounded_markers(self) -> None:
        """With no bound, a column between markers is binary to GLPK and HiGHS, but not to lp_solve."""
        for variable in () if self._is_lp_solves else self.model.variables.values():
            if variable.integer_line and not (variable.limits or variable.is_binary):
                raise LineError(
                    variable.integer_line, say("solvers.marker-bounds", name=quoted(variable.name))
                )

    @property
    def _is_lp_solves(self) -> bool:
        return self.source.text.startswith("*<meta creator='lp_solve")

    def _constant(self, objective: _Row) -> Fraction:
        """Minus the objective's right-hand side, as most solvers have it; GLPK's own files keep its sign."""
        if isinstance(rhs := objective.values.get("RHS", ZERO), float):
            raise LineError(objective.line, say("solvers.infinite-coefficient", number="∞"))
        if rhs and self._is_lp_solves:
            raise LineError(objective.line, say("solvers.constant-sign"))
        return rhs if re.match(r"\* Problem:.*\n\* Class:", self.source.text) else -rhs


FORMAT = SolverFormat("MPS", _claim, _read)
