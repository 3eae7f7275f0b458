"""AMPL and GNU MathProg models whose variables are declared one by one. A variable is free by default."""

import math
import re
from functools import partial

from exgen.errors import LineError
from exgen.files.solver_formats.algebra import Algebra
from exgen.files.solver_formats.claims import Claim, SolverFormat, Source
from exgen.files.solver_formats.model import Model
from exgen.files.solver_formats.refusals import unsupported
from exgen.files.solver_formats.tokens import BLOCK_COMMENT, Lexicon, Token, Tokens
from exgen.syntax.numbers import quoted
from exgen.text import say

_UNSUPPORTED = {
    "set": say("solvers.feature.sets"),
    "param": say("solvers.feature.parameters"),
    **dict.fromkeys(("for", "repeat", "sum", "prod"), say("solvers.feature.loops")),
    **dict.fromkeys(("data", "table", "read"), say("solvers.feature.data")),
    **dict.fromkeys(
        ("let", "fix", "unfix", "drop", "restore", "delete", "redeclare", "objective", "problem", "check"),
        say("solvers.feature.commands"),
    ),
    **dict.fromkeys(("if", "model", "include", "commands", "reset"), say("solvers.feature.commands")),
}
_OUTPUT = ("display", "print", "printf", "option", "options", "expand", "show", "write")
_LEXICON = Lexicon(
    comment=rf"#.*|{BLOCK_COMMENT}",
    keyword=r"s\.t\.|(?:subj(?:ect)?\s+to|(?-i:var|param|set|m(?:ax|in)imize|integer|binary|default))\b",
    name=r"[^\W\d]\w*",
    string=r""""[^"\n]{0,2000}"|'[^'\n]{0,2000}'""",
)
_DECLARATION = re.compile(
    r"""(?m)(?:^|; ?)(?:var|param|set)\s\w+\s?(?:[;,{<>=:"']|(?<=\s)(?:integer|binary|default|in|within)\b)"""
)


def _claim(source: Source) -> Claim:
    code = _LEXICON.code(source.text)
    return Claim.CERTAIN if ";" in code and _DECLARATION.search(code) else Claim.NONE


def _read(source: Source) -> Model:
    tokens, model = (
        Tokens(_LEXICON, source.text),
        Model(infinity=1e100, default_lower=-math.inf, clips_binaries=True),
    )
    algebra = Algebra(tokens, model, partial(_check_factor, tokens, model))
    is_solved = False
    while not (tokens.at_end or (not tokens.at_label(":") and tokens.take("end"))):
        first = tokens.peek()
        if _skip_command(tokens, model):
            is_solved |= first.text == "solve"
        else:
            _declaration(algebra)
            if is_solved:
                raise LineError(first.line, say("solvers.after-solve"))
        tokens.expect(";")
    tokens.take(";")
    tokens.finish()
    return model


def _skip_command(tokens: Tokens, model: Model) -> bool:
    """Pass over a statement that leaves the model as it is."""
    word = tokens.peek().text
    is_harmless = word in ("solve", "model", "data", "quit", "exit") or (
        word == "reset" and not model.variables
    )
    if is_harmless and tokens.peek(1).text == ";":
        tokens.next()
    elif word in _OUTPUT and not tokens.at_label(":"):
        tokens.next()
        while not tokens.at_end and tokens.peek().text != ";":
            # Without its semicolon, the command would swallow the statement after it.
            if tokens.peek().kind == "keyword" or (tokens.at_new_line and tokens.at_label(":")):
                break
            tokens.next()
    else:
        return word == ";"
    return True


def _declaration(algebra: Algebra) -> None:
    tokens, model, first = algebra.tokens, algebra.model, algebra.tokens.peek()
    if first.text in _UNSUPPORTED and not tokens.at_label(":"):
        raise unsupported(first.line, _UNSUPPORTED[first.text], first.text)
    if tokens.take("var"):
        _variable(algebra)
    elif sense := tokens.take("maximize", "minimize"):
        _name(tokens)
        tokens.expect(":")
        model.set_objective(sense.text, algebra.expression(), first.line)
    else:
        tokens.take("s.t.", "subject to", "subj to")
        _name(tokens)
        tokens.expect(":")
        _constraint(algebra, first.line)


def _name(tokens: Tokens) -> Token:
    """The name of a declaration, without the description in quotes that may follow it."""
    name = tokens.name()
    if tokens.peek().kind == "string":
        tokens.next()
    if tokens.peek().text in ("{", "["):
        raise unsupported(name.line, say("solvers.feature.indices"), name.text + tokens.peek().text)
    return name


def _variable(algebra: Algebra) -> None:
    tokens, model = algebra.tokens, algebra.model
    name = _name(tokens)
    if name.text in model.variables:
        raise LineError(name.line, say("solvers.twice", name=quoted(name.text)))
    variable = model.variable(name.text, name.line)
    while tokens.peek().text != ";":
        tokens.take(",")
        if kind := tokens.take("integer", "binary"):
            model.set_integer(variable, kind.line, binary=kind.word == "binary")
        elif tokens.take(":=", "default"):  # A starting value, which the simplex method has no use for.
            algebra.signed_number()
        elif tokens.peek().kind == "relation":
            _refuse_strict(tokens.peek())
            model.set_bound_once(variable, algebra.relation(), algebra.limit(), name.line)
        else:
            raise tokens.unexpected("';'")


def _constraint(algebra: Algebra, line: int) -> None:
    tokens, start = algebra.tokens, algebra.tokens.position
    left, _ = algebra.side(), tokens.take(",")
    relation, right = algebra.relation(), algebra.side()
    if tokens.peek(1).kind == "relation":
        tokens.take(",")
    for comparison in algebra.completed(left, relation, right):
        algebra.model.add_row(*comparison, line)
    for back in range(start - tokens.position, 0):
        _refuse_strict(tokens.peek(back))


def _refuse_strict(token: Token) -> None:
    if token.text in ("<", ">"):
        raise LineError(token.line, say("solvers.strict"))


def _check_factor(tokens: Tokens, model: Model, token: Token) -> None:
    after = tokens.peek(1).text
    if token.kind != "name" or (token.text in model.variables and after != "["):
        return
    if token.text in _UNSUPPORTED:
        raise unsupported(token.line, _UNSUPPORTED[token.text], token.text)
    if after in ("[", "("):
        feature = say("solvers.feature.indices") if after == "[" else say("solvers.feature.functions")
        raise unsupported(token.line, feature, token.text + after)
    raise LineError(token.line, say("solvers.undeclared", name=quoted(token.text)))


FORMAT = SolverFormat("AMPL/MathProg", _claim, _read)
