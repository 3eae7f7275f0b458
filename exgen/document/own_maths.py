"""Reads a formula that a lecturer typed, and writes it again in TeX that every output can set.

Only the commands listed here pass, so a formula can neither touch a file nor define anything.
"""

import re
import unicodedata
from collections import deque
from collections.abc import Container
from itertools import pairwise

from exgen.document.symbols import DELIMITERS, LARGE_OPERATORS, SIGNS, SYMBOLS
from exgen.errors import InputError
from exgen.text import say

MAX_DEPTH = 30
MAX_COLUMNS = 30


def _commands(names: str) -> frozenset[str]:
    return frozenset(f"\\{name}" for name in names.split())


FUNCTIONS = _commands(
    "min max inf sup lim liminf limsup arg det dim ker deg gcd exp log ln lg Pr sin cos tan cot sinh cosh "
    "tanh arcsin arccos arctan"
)
_OPERATORS = FUNCTIONS | _commands(" ".join(LARGE_OPERATORS))
_PLAIN = _commands(f"{' '.join(SYMBOLS)} quad qquad displaystyle textstyle bmod , : ; ! {{ }} | % & # _ $")
_FONTS = _commands("mathrm mathbf mathit mathsf mathtt mathcal mathbb boldsymbol")
_ONE_ARGUMENT = _FONTS | _commands(
    "bar hat tilde vec dot ddot check breve acute grave overline underline widehat widetilde overrightarrow "
    "overbrace underbrace pmod boxed phantom xrightarrow xleftarrow"
)
_TWO_ARGUMENTS = _commands("frac dfrac tfrac binom overset underset stackrel")
_TEXTS = _commands("text textrm textnormal textbf textit textsf texttt mbox hbox emph")
_SIZES = frozenset(f"\\{size}{side}" for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r"))
_BRACKETS = _commands(f"{' '.join(DELIMITERS)} {{ }} |") | set("()[]|/.<>")
_SWITCHES = {r"\rm": r"\mathrm", r"\bf": r"\mathbf", r"\it": r"\mathit", r"\cal": r"\mathcal"}
_SYNONYMS = {
    **{r"\leqslant": r"\le", r"\leqq": r"\le", "<=": r"\le", r"\lt": "<", r"\nleq": r"\not\le"},
    **{r"\geqslant": r"\ge", r"\geqq": r"\ge", ">=": r"\ge", r"\gt": ">", r"\ngeq": r"\not\ge"},
    **{r"\varnothing": r"\emptyset", r"\nexists": r"\not\exists", r"\nsubseteq": r"\not\subseteq"},
    **{r"\intercal": r"\top", r"\smallsetminus": r"\setminus", r"\coloneqq": ":=", r"\mod": r"\bmod"},
    **{r"\subsetneq": r"\underset{\ne}{\subset}", r"\triangleq": r"\overset{\triangle}{=}"},
    **{r"\argmin": r"\arg\min", r"\argmax": r"\arg\max", r"\bm": r"\boldsymbol", r"\mathscr": r"\mathcal"},
    **{r"\lbrace": r"\{", r"\rbrace": r"\}", r"\lbrack": "[", r"\rbrack": "]", r"\dbinom": r"\binom"},
    **{r"\euro": "€", r"\nonumber": "", r"\notag": "", "%": r"\%", "#": r"\#", "~": "\\ "},
    **{f"\\{letter}": rf"\mathbb{{{letter}}}" for letter in "NQRZ"},
    **SIGNS,
}
_RELATIONS = set("=<>") | _commands("le leq ge geq ne neq in notin subset subseteq to Rightarrow iff")
_CLOSERS = ("", "}", "&", r"\\", r"\end", r"\right")
_MATRICES = ("matrix", "pmatrix", "bmatrix", "Bmatrix", "vmatrix", "Vmatrix", "smallmatrix")
LINE_ENVIRONMENTS = ("align", "aligned", "split", "gather", "gathered", "equation", "eqnarray")
ENVIRONMENTS = (*_MATRICES, *LINE_ENVIRONMENTS, "array", "cases")
KNOWN_COMMANDS = _PLAIN | FUNCTIONS | _ONE_ARGUMENT | _TWO_ARGUMENTS | _TEXTS | {*_SYNONYMS, r"\not", r"\tag"}

_TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|[<>]=|.", re.DOTALL)
_SCRIPT = re.compile("([⁰¹²³⁴-⁹⁺⁻ⁱⁿᵀ]+)|[₀-₉₊₋ᵢⱼₖₘₙ]+")
_ROW_SPACE = re.compile(r"(?<=\\\\)\[-?[\d.]+ ?(?:pt|mm|cm|em|ex)\]")
_ACCENTS = {"`": "\u0300", "'": "\u0301"}
# In text these would need an escape of their own in each output, and in a formula they have one.
_SIGNS_IN_TEXT = {sign: f"\\{sign}" for sign in "%&#_"} | {"<": "{<}", ">": "{>}", "^": r"\hat{}"}


def checked_maths(typed: str, *, is_displayed: bool = False) -> str:
    """Every argument gets its braces. A displayed formula may have several lines."""
    typed = _SCRIPT.sub(_script, typed)
    reader = _Reader(_ROW_SPACE.sub("", " ".join(typed.split())))
    rows = reader.rows()
    reader.expect("")
    if len(rows) > 1 and not is_displayed:
        raise InputError(say("own.maths.misplaced", sign=r"\\"))
    return _lines(rows if is_displayed else [[r" \& ".join(rows[0])]])


class _Reader:
    def __init__(self, typed: str, depth: int = 0) -> None:
        self.tokens, self.depth = deque(_TOKEN.findall(typed)), depth

    def peek(self) -> str:
        """The next token that is no space, in its usual spelling. At the end there is the empty one."""
        while self.tokens and (self.tokens[0] == " " or self.tokens[0] in _SYNONYMS):
            self.tokens.extendleft(reversed(_TOKEN.findall(_SYNONYMS.get(self.tokens.popleft(), ""))))
        return self.tokens[0] if self.tokens else ""

    def take(self) -> str:
        return self.tokens.popleft() if self.peek() else ""

    def expect(self, due: str) -> None:
        if (found := self.take()) == due:
            return
        is_stray = not due or found in ("&", r"\\")
        raise InputError(
            say("own.maths.misplaced", sign=found) if is_stray else say("own.maths.missing", sign=due)
        )

    def rows(self, has_rules: bool = False) -> list[list[str]]:
        rows = [[self.cell(has_rules)]]
        while self.peek() in ("&", r"\\"):
            if self.take() == "&":
                rows[-1].append(self.sequence())
            else:
                rows.append([self.cell(has_rules)])
        return rows[:-1] if rows[1:] and rows[-1] == [""] else rows

    def cell(self, has_rules: bool) -> str:
        """The first of its row. TeX would take an opening `[` or `*` for an option of the row before."""
        rule = self.take() + " " if has_rules and self.peek() == r"\hline" else ""
        return rule + "{}" * (self.peek() in ("[", "*")) + self.sequence()

    def sequence(self, until: Container[str] = ()) -> str:
        atoms: list[str] = []
        while (token := self.peek()) not in _CLOSERS and token not in until:
            if token in _SWITCHES:
                atoms.append(f"{_SWITCHES[self.take()]}{{{self.nested(until)}}}")
            elif token == r"\over":
                self.take()
                return rf"\frac{{{_spaced(atoms)}}}{{{self.nested(until)}}}"
            else:
                atoms.append(self.scripted("{}" if token in ("^", "_", "'") else self.atom()))
        return _spaced(atoms)

    def nested(self, until: Container[str] = ()) -> str:
        self.descend()
        content = self.sequence(until)
        self.depth -= 1
        return content

    def descend(self) -> None:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise InputError(say("own.maths.too-deep", limit=MAX_DEPTH))

    def scripted(self, base: str) -> str:
        if self.peek() in (r"\limits", r"\nolimits"):
            base += self.take() * (base in _OPERATORS)
        marks = ""
        while (mark := self.peek()) in ("^", "_", "'"):
            is_raised = "^" in marks or ("'" in marks and not marks.endswith("'"))
            if mark in marks if mark == "_" else is_raised:
                raise InputError(say("own.maths.two-scripts", sign=mark))
            marks += self.take()
            base += mark if mark == "'" else f"{mark}{{{self.argument(mark)}}}"
        return base

    def argument(self, owner: str) -> str:
        if self.peek() in (*_CLOSERS, "^", "_"):
            raise InputError(say("own.maths.no-argument", sign=owner))
        return self.atom()[1:-1] if self.peek() == "{" else self.atom()

    def atom(self) -> str:
        self.descend()
        token = self.take()
        if token == "{":
            content = f"{{{self.sequence()}}}"
            self.expect("}")
        else:
            content = self.command(token) if token[0] == "\\" else _character(token)
        self.depth -= 1
        return content

    def command(self, name: str) -> str:
        if name in _PLAIN or name in FUNCTIONS or name == "\\ ":
            return name
        if name in _ONE_ARGUMENT or name in _TWO_ARGUMENTS:
            return name + "".join(f"{{{self.argument(name)}}}" for _ in range(1 + (name in _TWO_ARGUMENTS)))
        if name in _SIZES:
            return name + self.bracket(name)
        if name in _TEXTS:
            return self.text(name)
        match name:
            case r"\sqrt":
                return f"{name}{self.index()}{{{self.argument(name)}}}"
            case r"\not":
                return f"{name} {self.argument(name)}"
            case r"\left":
                return self.bracketed()
            case r"\begin":
                return self.environment()
            case r"\operatorname":
                if self.peek() == "*":
                    self.take()
                return f"{name}{{{self.argument(name)}}}"
            case r"\substack":
                self.expect("{")
                lines = r" \\ ".join(" ".join(row) for row in self.rows())
                self.expect("}")
                return f"{name}{{{lines}}}"
            case r"\hspace":
                self.verbatim(name)
                return r"\quad"
            case r"\tag":
                return rf"\qquad({self.text(name)})"
            case r"\hline" | r"\middle" | r"\limits" | "\\":
                raise InputError(say("own.maths.misplaced", sign=name))
        raise InputError(say("own.maths.unknown", sign=name))

    def index(self) -> str:
        if self.peek() != "[":
            return ""
        self.take()
        index = self.sequence(until=("]",))
        self.expect("]")
        return f"[{{{index}}}]"

    def bracket(self, owner: str) -> str:
        if (bracket := self.take()) not in _BRACKETS:
            raise InputError(say("own.maths.no-bracket", sign=owner))
        return bracket

    def bracketed(self) -> str:
        parts = [r"\left" + self.bracket(r"\left"), self.sequence(until=(r"\middle",))]
        while self.peek() == r"\middle":
            parts += [self.take() + self.bracket(r"\middle"), self.sequence(until=(r"\middle",))]
        self.expect(r"\right")
        return _spaced([*parts, r"\right" + self.bracket(r"\right")])

    def verbatim(self, owner: str) -> str:
        """What stands in the braces that come next, as it was typed."""
        if self.take() != "{":
            raise InputError(say("own.maths.no-argument", sign=owner))
        content, depth = "", 1
        while self.tokens:
            token = self.tokens.popleft()
            depth += (token == "{") - (token == "}")
            if not depth:
                return content
            content += token
        raise InputError(say("own.maths.missing", sign="}"))

    def text(self, name: str) -> str:
        """Words, and between dollar signs more maths."""
        font = name if name in (r"\textbf", r"\textit") else r"\text"
        pieces = re.split(r"(?<!\\)\$", self.verbatim(name))
        if len(pieces) % 2 == 0:
            raise InputError(say("own.maths.missing", sign="$"))
        atoms = []
        for k, piece in enumerate(pieces):
            if k % 2:
                inner = _Reader(piece, self.depth)
                atoms.append(inner.sequence())
                inner.expect("")
            else:
                atoms += _words(piece, font)
        return atoms[0] if len(atoms) == 1 else f"{{{_spaced(atoms)}}}"

    def environment(self) -> str:
        name = self.verbatim(r"\begin").strip()
        if name.removesuffix("*") not in ENVIRONMENTS:
            raise InputError(say("own.maths.unknown", sign=rf"\begin{{{name}}}"))
        columns = _columns(self.verbatim(r"\begin{array}")) if name == "array" else ""
        rows = self.rows(has_rules=name == "array" or name in _MATRICES[:-1])
        if self.take() != r"\end" or self.verbatim(r"\end").strip() != name:
            raise InputError(say("own.maths.missing", sign=rf"\end{{{name}}}"))
        limit = len(columns.replace("|", "")) if columns else 2 if name == "cases" else MAX_COLUMNS
        if max(map(len, rows)) > limit:
            raise InputError(say("own.maths.too-many-columns", name=name, limit=limit))
        name = name.removesuffix("*")
        if name == "eqnarray":
            return _environment("array", rows, "rcl".ljust(max(map(len, rows)), "l"))
        return _lines(rows) if name in LINE_ENVIRONMENTS else _environment(name, rows, columns)


def _script(found: re.Match[str]) -> str:
    return f"{'^' if found[1] else '_'}{{{unicodedata.normalize('NFKC', found[0])}}}"


def _character(character: str) -> str:
    if character == "$":
        raise InputError(say("own.maths.misplaced", sign="$"))
    return character if character.isascii() and character not in '"`' else rf"\text{{{character}}}"


def _words(typed: str, font: str) -> list[str]:
    def accented(found: re.Match[str]) -> str:
        return unicodedata.normalize("NFC", (found[2] or found[3]) + _ACCENTS[found[1]])

    typed = re.sub(r"\\([`'])(?:\{(\w)\}|(\w))", accented, typed).replace("~", " ")
    atoms = []
    for piece in re.findall(r"\\[a-zA-Z]+|\\.|[%&#_<>^]|[^\\%&#_<>^{}]+", typed):
        if piece[0] == "\\":
            atoms.append(_Reader(piece).sequence())
        else:
            atoms.append(_SIGNS_IN_TEXT.get(piece) or f"{font}{{{piece}}}")
    return atoms


def _columns(typed: str) -> str:
    """Without the spacing between them, which a browser would not follow."""
    columns = re.sub(r"@\{[^{}]*\}| ", "", typed)
    columns = re.sub(r"\*\{(\d\d?)\}\{([lcr|]+)\}", lambda found: found[2] * int(found[1]), columns)
    if not re.fullmatch(r"\|*(?:[lcr]\|*)+", columns):
        raise InputError(say("own.maths.columns", columns=typed))
    return columns


def _lines(rows: list[list[str]]) -> str:
    if len(rows) == 1:
        return " ".join(filter(None, rows[0])) or "{}"
    return _environment("aligned", rows) if max(map(len, rows)) > 1 else _environment("array", rows, "c")


def _environment(name: str, rows: list[list[str]], columns: str = "") -> str:
    body = r" \\ ".join(" & ".join(row) for row in rows)
    return rf"\begin{{{name}}}{f'{{{columns}}}' if columns else ''} {body} \end{{{name}}}"


def _spaced(atoms: list[str]) -> str:
    """Spaces end a command or an index, and set off the signs where the formula is shown as text."""
    spaced: list[str] = []
    for previous, atom in pairwise(["", *filter(None, atoms)]):
        if atom in _RELATIONS or (atom in ("+", "-") and previous not in ("", "(", "[", ",", *_RELATIONS)):
            spaced.append(f" {atom} ")
        else:
            is_open = atom[0].isalnum() and re.search(r"(\\[a-zA-Z]+|[_^]\{[^{}]*\})$", previous[-30:])
            spaced.append(" " * bool(is_open) + atom + " " * (atom == ","))
    return re.sub(r"(?<!\\) $", "", re.sub(" +", " ", "".join(spaced))).lstrip()
