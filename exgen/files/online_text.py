"""An LMS's online text, as the plain text that the student typed."""

import re
from html.parser import HTMLParser

_CELLS = {"td", "th"}
_HIDDEN = {"style", "script", "title"}


def online_text(page: str) -> str:
    """A line for each paragraph or table row."""
    parser = _Flattener()
    # A `<` that opens no tag is text. The parser would search the rest of the page for each one's end.
    parser.feed(
        re.sub(r"<(?![^<>]*>)", "&lt;", re.sub(r"(?s)<!--.*?(?:-->|\Z)", "", page)).replace("<![", "<!")
    )
    parser.close()
    return "".join(parser.pieces)


class _Flattener(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.pieces: list[str] = []
        self.within: set[str] = set()

    def handle_starttag(self, tag: str, attrs: object) -> None:
        self.within.add(tag)
        if tag in _CELLS:
            self.pieces.append(" | ")
        elif tag in ("br", "table"):
            self._break_line()

    def handle_endtag(self, tag: str) -> None:
        self.within -= {tag} | (_CELLS if tag == "tr" else set())
        if re.fullmatch(r"p|div|tr|li|pre|h\d", tag):
            self._break_line()

    def _break_line(self) -> None:
        self.pieces.append(" " if self.within & _CELLS else "\n")

    def handle_data(self, data: str) -> None:
        if not self.within & _HIDDEN:
            is_layout = "pre" not in self.within and (not data.strip() or self.within & _CELLS)
            self.pieces.append(data.replace("\n", " ") if is_layout else data)
