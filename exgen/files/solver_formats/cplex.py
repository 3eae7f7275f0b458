"""The .lp format of CPLEX, which Gurobi, GLPK, HiGHS, SCIP, PuLP and Pyomo also write."""

import math
import re

from exgen.files.solver_formats.algebra import Algebra, Comparison, as_bound, as_linear, constant_of
from exgen.files.solver_formats.claims import (
    LATEX_COMMAND,
    SENSE,
    SUBJECT_TO,
    TEXTBOOK_SIGN,
    Claim,
    SolverFormat,
    Source,
    is_freely_typed,
)
from exgen.files.solver_formats.model import Model
from exgen.files.solver_formats.refusals import GrammarError, unsupported
from exgen.files.solver_formats.tokens import BLOCK_COMMENT, NUMBER, Lexicon, Token, Tokens
from exgen.lp.problem import Relation
from exgen.syntax.linear import Linear
from exgen.syntax.numbers import quoted
from exgen.text import say

_UNSUPPORTED = {
    r"semi(?:s|-continuous|-integer)?": say("solvers.feature.semicontinuous"),
    r"sos[12]?": say("solvers.feature.sos"),
    r"general constraints?|gencons|lazy constraints|user cuts|pwl(?:obj)?|scenario": say(
        "solvers.feature.sections"
    ),
}
_BINARY = r"bin(?:ary|aries)?"
_INTEGER = rf"{_BINARY}|gen(?:erals?)?|int(?:egers?)?"
SECTION = "|".join((*_UNSUPPORTED, _INTEGER, "bounds?"))
_FREE = ("free", "libera", "libero", "libere")
_LETTER = r"""[\w!"#$%&.?@'`{}|~]"""
_INDEX = r"\[[^\s\[\]<>=]{0,255}\]|\([^\s()<>=+*]{0,255}\)"
_LEXICON = Lexicon(
    comment=rf"(?!{LATEX_COMMAND})\\.*|{BLOCK_COMMENT}|//.*|(?<!\S)#(?!\w).*|^#.*",
    keyword=rf"^{SUBJECT_TO}(?: ?:)?|^(?:{SECTION}|end)(?::?(?= ?(?:$|\\|/[*/]|#))|(?= \w))",
    # A decimal comma is a liberty; one that may part thousands is not taken.
    number=rf"(?:0,[0-9]+|[0-9]+,(?![0-9]{{3}}(?![0-9]))[0-9]+)|{NUMBER}",
    name=rf"(?:[^\W\d]|~)(?:{_LETTER}|{_INDEX}|,(?=[0-9]))*",
)
_NAMED_OBJECTIVE = re.compile(rf"(?m)^{SENSE}\n[^\s:]+ ?:")
# Typed problems have these, and a file with no section for its bounds does not.
_TYPED = re.compile(r"(?m);$|^\w+\) | free$")


def _claim(source: Source) -> Claim:
    code = _LEXICON.code(source.text).lower()
    objective = re.search(rf"(?m)^{SENSE}\b", code)
    if not objective:
        return Claim.NONE
    rows = re.search(rf"(?m)^{SUBJECT_TO}", code)
    has_end = re.search(r"(?m)^end$", code)
    if (rows or has_end) and re.search(rf"(?m)^(?:{SECTION}):?$", code):
        return Claim.CERTAIN
    if not rows or is_freely_typed(code) or "=" in code[: rows.start()] or _TYPED.search(code):
        return Claim.NONE
    is_laid_out = _NAMED_OBJECTIVE.search(code) or (has_end and re.match(r"m(?:ax|in)imi[sz]e\n", code))
    if (source.suffix == ".lp" and has_end) or (is_laid_out and not TEXTBOOK_SIGN.search(code)):
        return Claim.CERTAIN if has_end and not objective.start() else Claim.LIKELY
    return Claim.POSSIBLE if has_end or source.suffix == ".lp" else Claim.NONE


def _read(source: Source) -> Model:
    tokens, model = Tokens(_LEXICON, source.text), Model(infinity=1e20, keeps_rows=True)
    algebra = Algebra(tokens, model, _refuse_quadratic)
    _objective(algebra)
    while not tokens.at_end:
        if tokens.peek().kind != "keyword":
            raise tokens.unexpected(say("solvers.sign-or", word="'Subject To'"))
        if (section := tokens.next()).word.rstrip(":") == "end":
            break
        while tokens.peek().kind not in ("keyword", "end"):
            _entry(algebra, section)
    tokens.finish()
    model.refuse_unused_integers()
    return model


def _refuse_quadratic(token: Token) -> None:
    if token.text == "[":
        raise unsupported(token.line, say("solvers.feature.nonlinear"), token.text)


def _objective(algebra: Algebra) -> None:
    tokens = algebra.tokens
    if not re.fullmatch(SENSE, tokens.peek().word):
        raise tokens.unexpected(say("solvers.either", first="'Maximize'", second="'Minimize'"))
    sense = tokens.next()
    if tokens.peek().word == "multi" and tokens.peek(2).word == "objectives":
        raise unsupported(sense.line, say("solvers.feature.objectives"), "multi-objectives")
    tokens.take(":")
    tokens.label(":")
    is_empty = tokens.peek().kind == "keyword"
    algebra.model.set_objective(sense.text, Linear({}) if is_empty else algebra.expression(), sense.line)


def _entry(algebra: Algebra, section: Token) -> None:
    """A section that exgen cannot apply is harmless while it is empty, as HiGHS writes it."""
    title, line = section.word.rstrip(" :"), algebra.tokens.peek().line
    for pattern, feature in _UNSUPPORTED.items():
        if re.fullmatch(pattern, title):
            raise unsupported(section.line, feature, section.text)
    if re.fullmatch(_INTEGER, title):
        variable = algebra.model.variable(algebra.tokens.name().text, line)
        algebra.model.set_integer(variable, line, binary=bool(re.fullmatch(_BINARY, title)))
        algebra.tokens.take(",")
        return
    _refuse_unknown_section(algebra)
    if title.startswith("bound"):
        _bound(algebra)
        return
    is_labelled = bool(algebra.tokens.label(":"))
    comparisons = _comparisons(algebra, is_labelled=is_labelled)
    bounds = [bound for bound in map(as_bound, comparisons) if bound]
    if not is_labelled and len(bounds) == 2 and any(limit < 0 for _, _, limit in bounds):
        raise GrammarError(line, say("solvers.under-bounds"))  # As a row, `-1 <= x <= 2` would keep x >= 0.
    for comparison in comparisons:
        algebra.model.add_row(*comparison, line)
    if arrow := algebra.tokens.take("->"):
        raise unsupported(arrow.line, say("solvers.feature.indicators"), arrow.text)


def _refuse_unknown_section(algebra: Algebra) -> None:
    """A new word alone on its line would otherwise be a variable of the next row."""
    word, after = algebra.tokens.peek(), algebra.tokens.peek(1)
    is_alone = after.kind == "end" or (after.line > word.line and after.text != ":")
    if word.kind == "name" and is_alone and word.text not in algebra.model.variables:
        raise GrammarError(word.line, say("solvers.unknown-section", name=quoted(word.text)))


def _comparisons(algebra: Algebra, *, is_labelled: bool) -> list[Comparison]:
    """A row ends with its number. Variables on the right are a liberty, and end with their line."""
    tokens = algebra.tokens
    if is_labelled and tokens.peek().kind == "relation":  # An empty row, as Gurobi and HiGHS write it.
        return [Comparison(Linear({}), algebra.relation(), algebra.signed_number())]
    left, relation = algebra.side(), algebra.relation()
    opens_range = constant_of(left) is not None
    if not opens_range and any(token.kind == "relation" for token in tokens.rest_of_line()):
        return algebra.completed(left, relation, as_linear(algebra.signed_number()))
    right = algebra.right_side(one_line=not (opens_range and is_labelled))
    if is_labelled and constant_of(right) is None and tokens.peek().text in ("+", "-"):
        raise GrammarError(tokens.peek().line, say("solvers.run-on"))
    comparisons = algebra.completed(left, relation, right, one_line=True)
    if not (tokens.at_new_line or tokens.at_label(":") or opens_range):
        raise tokens.unexpected(say("solvers.line-end"))
    return comparisons


def _bound(algebra: Algebra) -> None:
    """A later bound replaces an earlier one, and `x <= 0` leaves the lower bound at zero."""
    tokens, model, line = algebra.tokens, algebra.model, algebra.tokens.peek().line
    if tokens.peek(1).word in (",", *_FREE):
        names = [tokens.name()]
        while tokens.take(","):
            names.append(tokens.name())
        free = [(Relation.GE, -math.inf), (Relation.LE, math.inf)]
        limits = free if tokens.take(*_FREE) else [(algebra.relation(), algebra.limit(one_line=True))]
        for name in names:
            for relation, limit in limits:
                model.set_bound(model.variable(name.text, line), relation, limit, line)
        return
    for comparison in _comparisons(algebra, is_labelled=False):
        if not (bound := as_bound(comparison)):
            raise GrammarError(line, say("solvers.not-a-bound"))
        model.set_bound(model.variables[bound[0]], *bound[1:], line)


FORMAT = SolverFormat("CPLEX LP", _claim, _read)
