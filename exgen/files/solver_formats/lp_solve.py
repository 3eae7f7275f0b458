"""The .lp format of lp_solve: `max: 3x + 2y; c1: 2x + y <= 4;`."""

import math
import re
from dataclasses import dataclass, field

from exgen.errors import LineError
from exgen.files.solver_formats.algebra import Algebra, Comparison, as_bound
from exgen.files.solver_formats.claims import (
    SENSE,
    STRICT_RELATION,
    SUBJECT_TO,
    Claim,
    SolverFormat,
    Source,
    is_freely_typed,
)
from exgen.files.solver_formats.model import Limit, Model, Variable, bounded_binary
from exgen.files.solver_formats.refusals import GrammarError, unsupported
from exgen.files.solver_formats.tokens import BLOCK_COMMENT, Lexicon, Tokens
from exgen.lp.problem import Relation
from exgen.syntax.linear import Linear
from exgen.syntax.numbers import quoted
from exgen.text import say

_INTEGER = ("int", "bin", "binary")
_UNSUPPORTED = dict.fromkeys(("sec", "sin"), say("solvers.feature.semicontinuous")) | dict.fromkeys(
    ("sos", "sos1", "sos2", "sosx"), say("solvers.feature.sos")
)
# lp_solve also allows / and ^ in a name, but whoever writes x/2 or x^2 does not mean one.
_LEXICON = Lexicon(
    comment=rf"{BLOCK_COMMENT}|//.*",
    name=r"^[^\W\d][\w/]{1,255}(?=:)|[^\W\d](?:\[[\w,]{1,255}\]|[\w\[\]{}.&#$%~'@])*",
)
_DECLARATION = re.compile(rf";\s?(?:{'|'.join((*_INTEGER, *_UNSUPPORTED))})\s+[^\W\d]")
_INFINITY = re.compile(r"(?<![\w.])1e\+?0?30\b")
# The second end of a range, and a name on a lower limit, which makes a row of it.
_HABIT = re.compile(r"\w ?: ?[<>]|\w ?: ?\+?\w{1,255} ?>= ?-")
_TYPED = re.compile(rf"(?m)^(?:{SUBJECT_TO}|end$|\w+\) )| free ?;")


def _claim(source: Source) -> Claim:
    code = _LEXICON.code(source.text).lower()
    has_statement = ";" in (source.text if "/*" in source.text else code)  # An open comment may hide it.
    if not has_statement or not re.search(rf"(?m)^{SENSE} ?:", code):
        return Claim.NONE
    if _DECLARATION.search(code) or _INFINITY.search(code):
        return Claim.CERTAIN
    if is_freely_typed(code):
        return Claim.NONE
    has_habit = (
        STRICT_RELATION.search(code) or _HABIT.search(code) or "/* Objective function */" in source.text
    )
    is_named = source.suffix == ".lp" and re.match(SENSE, code) and not _TYPED.search(code)
    return Claim.LIKELY if has_habit or is_named else Claim.POSSIBLE


@dataclass
class _Reader:
    algebra: Algebra
    labelled: dict[str, list[Comparison]] = field(default_factory=dict)
    used: set[str] = field(default_factory=set)
    """The variables of the objective and of the rows."""

    def objective(self) -> None:
        tokens = self.algebra.tokens
        if not re.fullmatch(SENSE, tokens.peek().word):
            raise tokens.unexpected(say("solvers.either", first="'max:'", second="'min:'"))
        sense, _ = tokens.next(), tokens.expect(":")
        objective = Linear({}) if tokens.peek().text == ";" else self.algebra.expression()
        self.algebra.model.set_objective(sense.text, objective, sense.line)
        self.used |= set(objective.terms)

    def statement(self) -> None:
        tokens = self.algebra.tokens
        first, second = tokens.peek(), tokens.peek(1)
        if second.kind == "name" and first.word in _UNSUPPORTED:
            raise unsupported(first.line, _UNSUPPORTED[first.word], first.text)
        if second.kind == "name" and first.word in ("free", *_INTEGER):
            self._declaration(tokens.next().word)
        elif label := tokens.label(":"):
            if tokens.peek().kind == "relation":
                comparisons = [self._other_end(label.text, label.line)]
            else:
                comparisons = self.labelled[label.text] = self.algebra.comparisons()
            self._rows(comparisons, first.line)
        else:
            self._unlabelled(first.line)

    def _declaration(self, word: str) -> None:
        tokens, model = self.algebra.tokens, self.algebra.model
        while tokens.peek().kind == "name":
            name = tokens.next()
            variable = model.known(name.text, name.line)
            if word == "free":
                model.set_bound_once(variable, Relation.GE, -math.inf, name.line)
            else:
                model.set_integer(variable, name.line, binary=word != "int")
            tokens.take(",")

    def _other_end(self, label: str, line: int) -> Comparison:
        """`c1: <= 8;` makes a range of the row c1."""
        relation, earlier = self.algebra.relation(), self.labelled.pop(label, [])
        if len(earlier) != 1 or relation is Relation.EQ or earlier[0].relation is not relation.flipped:
            raise LineError(line, say("solvers.no-row-for-range", name=quoted(label)))
        return Comparison(earlier[0].expression, relation, self.algebra.limit())

    def _unlabelled(self, line: int) -> None:
        """With no label and one variable, written once, a relation other than `=` is a bound."""
        tokens, start = self.algebra.tokens, self.algebra.tokens.position
        comparisons = self.algebra.comparisons()
        written = [tokens.peek(back).text for back in range(start - tokens.position, 0)]
        for comparison in comparisons:
            if not (bound := as_bound(comparison)) or written.count(bound[0]) > 1:
                self._rows([comparison], line)
                continue
            key, relation, limit = bound
            variable = self.algebra.model.variables[key]
            if relation is not Relation.EQ:
                self._tighten(variable, relation, limit, line)
                continue
            self._rows([comparison], line)
            if limit < 0:  # Some versions take `x = -1` for a bound, so its lower bound must be stated.
                self._tighten(variable, Relation.LE, limit, line)

    def _tighten(self, variable: Variable, relation: Relation, limit: Limit, line: int) -> None:
        tighter = max if relation is Relation.GE else min
        limit = tighter(limit, variable.limits.get(relation, limit))
        self.algebra.model.set_bound(variable, relation, limit, line)

    def _rows(self, comparisons: list[Comparison], line: int) -> None:
        for comparison in comparisons:
            self.algebra.model.add_row(*comparison, line)
            self.used |= set(comparison.expression.terms)


def _read(source: Source) -> Model:
    tokens, model = Tokens(_LEXICON, source.text), Model()
    reader = _Reader(Algebra(tokens, model))
    reader.objective()
    while tokens.expect(";") and not tokens.at_end:
        reader.statement()
    for key, variable in model.variables.items():
        if key not in reader.used:  # A slip, or `x >= 0` said of every variable.
            raise GrammarError(variable.line, say("solvers.unknown-variable", name=quoted(key)))
        if variable.is_binary and variable.limits.items() - {(Relation.GE, 0), (Relation.LE, 1)}:
            raise bounded_binary(variable)  # lp_solve drops even a bound that fixes it.
    return model


FORMAT = SolverFormat("lp_solve", _claim, _read)
