"""LINGO models without sets: `MAX = 3*X + 2*Y; [ORE] 2*X + Y <= 4; @FREE(Y);`."""

import math
import re

from exgen.errors import LineError
from exgen.files.solver_formats.algebra import Algebra
from exgen.files.solver_formats.claims import Claim, SolverFormat, Source, is_freely_typed
from exgen.files.solver_formats.model import Limit, Model
from exgen.files.solver_formats.refusals import unsupported
from exgen.files.solver_formats.tokens import Lexicon, Token, Tokens
from exgen.lp.problem import Relation
from exgen.text import say

_UNSUPPORTED = {
    "sets": say("solvers.feature.sets"),
    "data": say("solvers.feature.data"),
    **dict.fromkeys(("init", "calc", "submodel", "procedure"), say("solvers.feature.sections")),
    **dict.fromkeys(("@for", "@sum"), say("solvers.feature.loops")),
    **dict.fromkeys(("@sos1", "@sos2", "@sos3"), say("solvers.feature.sos")),
    "@semic": say("solvers.feature.semicontinuous"),
}
_LEXICON = Lexicon(
    comment=r"![^;]*;?|(?:^|(?<=model: ))title:? (?![-+*/<>=])[^;]*;?",
    keyword=r"@\w+|end(?!\w)",
    name=r"[^\W\d]\w*",
)
_OBJECTIVE = re.compile(r"(?im)(?:^|[;:\]] ?)m(?:ax|in) ?=")
_MARK = re.compile(r"(?im)^model ?:|^!|; ?!|^\[ ?\w+ ?\]")
_OWN = re.compile(r"(?im)@(?:free|bnd|gin|bin|sum|for) ?\(|^endsets\b")
_TERM = r"(?:[0-9.]+ ?\* ?)?\w+"
_ROW = re.compile(
    rf"(?i)(?:\[\w+\] ?)?(?:@\w+ ?\(.*|m(?:ax|in) ?=.*|-?{_TERM}(?: ?[-+] ?{_TERM})* ?[<>=]=? ?-?{_TERM} ?;)"
)


def _claim(source: Source) -> Claim:
    has_objective = ";" in source.text and _OBJECTIVE.search(source.text)
    if ";" in source.text and _OWN.search(source.text) and (has_objective or _MARK.search(source.text)):
        return Claim.CERTAIN
    if not has_objective or not _OBJECTIVE.search(source.text[: source.text.rindex(";")]):
        return Claim.NONE
    if re.search(r"(?im)^end\b", source.text) and re.search(r"(?im)^(?:st|s\.t\.|subject to)$", source.text):
        return Claim.NONE
    if _MARK.search(source.text):
        return Claim.CERTAIN
    return Claim.NONE if is_freely_typed(source.text) else Claim.LIKELY


def _read(source: Source) -> Model:
    for token in _LEXICON.scan(source.text):
        if token.kind == "comment":
            _check_comment(token)
    tokens, model = Tokens(_LEXICON, source.text), Model(ignores_case=True)
    algebra = Algebra(tokens, model, _refuse_function)
    if tokens.peek().word == "model":
        tokens.label(":")
    while not (tokens.at_end or tokens.take("end")):
        if not tokens.take(";"):
            _statement(algebra)
            tokens.expect(";")
    tokens.take(";")
    tokens.finish()
    model.refuse_unused_integers()
    return model


def _check_comment(comment: Token) -> None:
    """A comment runs to the next `;`, so a note that lacks its own swallows the row below it."""
    first, *others = comment.text.split("\n")
    is_note = not re.search(r"[-+*] ?$|\w ?[*+] ?\w", first)
    swallows = others and is_note and len(others[-1]) < 2000 and _ROW.fullmatch(others[-1])
    if swallows or (not comment.text.endswith(";") and re.search("[<>=]", "".join(others))):
        raise LineError(comment.line, say("solvers.open-comment", closing=";"))


def _refuse_function(token: Token) -> None:
    if token.text.startswith("@"):
        raise unsupported(
            token.line, _UNSUPPORTED.get(token.word, say("solvers.feature.functions")), token.text
        )


def _statement(algebra: Algebra) -> None:
    tokens, first = algebra.tokens, algebra.tokens.peek()
    if first.word in _UNSUPPORTED and (tokens.at_label(":") or tokens.peek(1).kind == "name"):
        raise unsupported(first.line, _UNSUPPORTED[first.word], first.text)
    if tokens.take("[") and not tokens.label("]"):
        raise tokens.unexpected(say("solvers.a-label"))
    if sense := tokens.take("max", "min"):
        tokens.expect("=")
        algebra.model.set_objective(sense.text, algebra.expression(), sense.line)
    elif function := tokens.take("@free", "@bnd", "@gin", "@bin"):
        _domain(algebra, function)
    else:
        for comparison in algebra.comparisons():
            algebra.model.add_row(*comparison, first.line)


def _domain(algebra: Algebra, function: Token) -> None:
    """`@FREE(X)`, `@BND(1, X, 4)`, `@GIN(X)` or `@BIN(X)`."""
    tokens, model = algebra.tokens, algebra.model
    limits: dict[Relation, Limit] = {Relation.GE: -math.inf} if function.word == "@free" else {}
    tokens.expect("(")
    if function.word == "@bnd":
        limits[Relation.GE], _ = algebra.limit(), tokens.expect(",")
    variable = model.variable(tokens.name().text, function.line)
    if function.word == "@bnd":
        _, limits[Relation.LE] = tokens.expect(","), algebra.limit()
    tokens.expect(")")
    for relation, limit in limits.items():
        model.set_bound_once(variable, relation, limit, function.line)
    if not limits:
        model.set_integer(variable, function.line, binary=function.word == "@bin")


FORMAT = SolverFormat("LINGO", _claim, _read)
