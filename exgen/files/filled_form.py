"""Reads an answer form back. Its hidden first column names the slot in each cell of its row."""

import re

from exgen.document.work import Work
from exgen.files.dates import undated
from exgen.files.tables import Rows
from exgen.files.versions import check_format

FORMAT = 1
MARKER = "exgen-form"
ROW_PREFIX = "exgen:"
NO_SLOT = "_"

_STEP = re.compile(r"([a-z_]+)\.(\d+)(\..+)")


def is_form(rows: Rows) -> bool:
    return any(cell.strip().lower().startswith(MARKER) for row in rows[:20] for cell in row[:3])


def read_form(rows: Rows) -> Work:
    """Every slot by its path, `exercise` and `student` among them. Steps may have been copied or moved."""
    slots: dict[str, str] = {}
    steps = _Steps()
    for row in rows:
        start = next(
            (j for j, cell in enumerate(row[:3]) if cell.strip().lower().startswith((MARKER, ROW_PREFIX))),
            None,
        )
        if start is None:
            continue
        key, *cells = (cell.strip() for cell in row[start:])
        if key.lower().startswith(MARKER):
            check_format(key.split()[-1], FORMAT)
            continue
        paths = key.lower().removeprefix(ROW_PREFIX).split()
        for path, text in zip(paths, [*cells, *[""] * len(paths)], strict=False):
            if path != NO_SLOT and path.count(".") < 8 and len(path) < 100:
                slots[steps.renumbered(path.lstrip("*")) if path.startswith("*") else path] = undated(text)
    return Work.from_slots(slots)


class _Steps:
    """Numbers the repeated groups as they come, so that one pasted in between takes its place."""

    def __init__(self) -> None:
        self.current: dict[str, tuple[str, int, set[str]]] = {}

    def renumbered(self, path: str) -> str:
        if not (found := _STEP.fullmatch(path)):
            return path
        name, printed, rest = found.groups()
        last, index, seen = self.current.get(name, ("", -1, set()))
        if printed != last or rest in seen:
            index, seen = index + 1, set()
        self.current[name] = printed, index, seen | {rest}
        return f"{name}.{index}{rest}"
