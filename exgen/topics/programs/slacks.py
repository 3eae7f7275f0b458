"""What a course calls the variables that turn inequalities into equations."""

from exgen.document.style import Style
from exgen.text import Inline, say


def slack_name(style: Style, count: int) -> Inline:
    """Without an article: "variabile di scarto", "variabili ombra"."""
    return say(f"program.slack-{style.terms}", count=count)
