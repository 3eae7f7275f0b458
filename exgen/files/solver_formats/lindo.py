"""LINDO's format: `MAX 3 X + 2 Y`, `ST`, `ORE) 2 X + Y < 4`, `END`, and then declarations."""

import math
import re

from exgen.errors import LineError
from exgen.files.solver_formats.algebra import Algebra, as_linear
from exgen.files.solver_formats.claims import (
    SENSE,
    STRICT_RELATION,
    SUBJECT_TO,
    Claim,
    SolverFormat,
    Source,
    is_freely_typed,
)
from exgen.files.solver_formats.cplex import SECTION
from exgen.files.solver_formats.model import Model, Variable
from exgen.files.solver_formats.refusals import GrammarError, unsupported
from exgen.files.solver_formats.tokens import Lexicon, Tokens
from exgen.lp.problem import Relation
from exgen.text import say

_INTEGER = ("gin", "int", "inte", "integer")
_BOUNDS = {"slb": Relation.GE, "sub": Relation.LE}
_COMMANDS = ("go", "leave", "bat", "batch", "quit")
_LEXICON = Lexicon(
    comment=r"!.*|^title (?![-+<>=)]).*",
    keyword=rf"{SUBJECT_TO}(?! ?\))(?: ?:)?|end(?![\w.]| ?\))",
    name=r"^\w+[-+](?= ?\))|[^\W\d][\w.\[\]'#$%&]*",
)
_DECLARATION = re.compile(rf"\bend\s+(?:{'|'.join((*_INTEGER, *_BOUNDS, 'free', 'qcp'))}) \w")
# Another format's section or comment, or a colon other than that of `SUBJECT TO:`.
_NOT_LINDO = re.compile(rf"(?m)^(?:{SECTION}):?$|\\|/[*/]|(?<!\bto)(?<!\bst)(?<!s\.t\.):")
_LABEL = re.compile(r"(?m)^(?![ivx]+\))[^\W\d][\w.]+ ?\)")


def _claim(source: Source) -> Claim:
    code = _LEXICON.code(source.text).lower()
    if not (re.search(rf"(?m)^{SENSE}\b", code) and re.search(rf"\s{SUBJECT_TO}", code)):
        return Claim.NONE
    if _DECLARATION.search(code):
        return Claim.CERTAIN
    if is_freely_typed(code) or _NOT_LINDO.search(code):
        return Claim.NONE
    has_end, has_comment = re.search(r"\send\b", code), re.search(r"(?<!\S)!", source.text)
    if has_end and has_comment and re.match(rf"{SENSE}[^=]*?\s{SUBJECT_TO}", code):
        return Claim.CERTAIN
    if has_comment or _LABEL.search(code) or source.suffix == ".ltx":
        return Claim.LIKELY
    if not has_end or "\\" in source.text or (source.suffix == ".lp" and re.search(rf"\n{SUBJECT_TO}", code)):
        return Claim.NONE
    return Claim.LIKELY if STRICT_RELATION.search(code) else Claim.POSSIBLE


def _read(source: Source) -> Model:
    tokens, model = Tokens(_LEXICON, source.text), Model(ignores_case=True)
    algebra = Algebra(tokens, model)
    tokens.take("bat", "batch")
    if not re.fullmatch(SENSE, tokens.peek().word):
        raise tokens.unexpected(say("solvers.either", first="'MAX'", second="'MIN'"))
    sense = tokens.next()
    tokens.label(")")
    model.set_objective(sense.text, algebra.expression(), sense.line)
    if not re.match(SUBJECT_TO, tokens.peek().word):
        raise tokens.unexpected(say("solvers.sign-or", word="'SUBJECT TO'"))
    tokens.next()
    while not (tokens.at_end or tokens.take("end")):
        _row(algebra)
    while not tokens.at_end:
        _declaration(algebra)
    return model


def _row(algebra: Algebra) -> None:
    """The right side is one number, and the next row may follow it on the same line."""
    tokens, line = algebra.tokens, algebra.tokens.peek().line
    if tokens.peek().word in ("free", *_BOUNDS, *_INTEGER) and tokens.peek(1).kind in ("name", "number"):
        raise GrammarError(line, say("solvers.before-end", word=tokens.peek().text))
    tokens.label(")")
    left, relation = algebra.expression(), algebra.relation()
    for comparison in algebra.completed(left, relation, as_linear(algebra.signed_number())):
        algebra.model.add_row(*comparison, line)
    if tokens.at_new_line or tokens.peek().word == "end":
        return
    if not any(token.kind == "relation" for token in tokens.rest_of_line()):
        raise tokens.unexpected(say("solvers.line-end"))


def _declaration(algebra: Algebra) -> None:
    tokens, model, line = algebra.tokens, algebra.model, algebra.tokens.peek().line
    if tokens.take("free"):
        model.set_bound_once(model.known(tokens.name().text, line), Relation.GE, -math.inf, line)
    elif bound := tokens.take(*_BOUNDS):
        variable = model.known(tokens.name().text, line)
        model.set_bound_once(variable, _BOUNDS[bound.word], algebra.signed_number(), line)
    elif integer := tokens.take(*_INTEGER):
        for variable in _declared(tokens, model, line):
            model.set_integer(variable, line, binary=integer.word != "gin")
    elif quadratic := tokens.take("qcp"):
        raise unsupported(line, say("solvers.feature.nonlinear"), quadratic.text)
    elif not tokens.take(*_COMMANDS):
        tokens.finish()


def _declared(tokens: Tokens, model: Model, line: int) -> list[Variable]:
    """One by its name; or with a number, so many from the first."""
    if tokens.peek().kind != "number":
        return [model.known(tokens.name().text, line)]
    count = model.number(tokens.next().text, line)
    if count.denominator > 1 or not 1 <= count <= len(model.variables):
        raise LineError(line, say("solvers.integer-count", limit=len(model.variables)))
    return list(model.variables.values())[: int(count)]


FORMAT = SolverFormat("LINDO", _claim, _read)
