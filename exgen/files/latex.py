"""Mathematics pasted from a LaTeX source, as it would be typed without LaTeX."""

import re

_FRACTION = re.compile(r"\\[dt]?frac ?(?:\{([-+ \d.,]{1,40})\}|(\d)) ?(?:\{([-+ \d.,]{1,40})\}|(\d))")
_WRAPPED = re.compile(r"\\(?:text(?:rm|bf|it)?|math(?:rm|bf|it|bb)|mbox|boxed|bar) ?\{([^{}]{0,80})\}")
_LAYOUT = re.compile(
    r"\\(?:begin|end)\{[a-z*]{1,20}\}(?:\{[lcr|@{} \d]{0,80}\})?|\\\\|\\[,;!\[\]()]|\$"
    r"|\\(?:q?quad|hline|left\\?\{|right\.|displaystyle|nonumber)(?![a-z])"
)
_SYMBOLS = {
    **dict.fromkeys(("le", "leq", "leqslant"), "<="),
    **dict.fromkeys(("ge", "geq", "geqslant"), ">="),
    **dict.fromkeys(("dots", "ldots", "cdots"), "..."),
    **{"min": "min ", "max": "max ", "cdot": "*", "in": "∈", "infty": "∞", "forall": "∀"},
}
_COMMAND = re.compile(r"\\([a-z]+)")


def without_latex(line: str) -> str:
    """A command that is not known stays, for the reader to refuse."""
    if "\\" not in line and "$" not in line:
        return line
    line = _FRACTION.sub(lambda found: f"{found[1] or found[2]}/{found[3] or found[4]}", line)
    line = _LAYOUT.sub(" ", _WRAPPED.sub(r"\1", line))
    return _COMMAND.sub(lambda found: _SYMBOLS.get(found[1], found[0]), line)
