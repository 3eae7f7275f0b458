"""The tables of marks of one run. One in which a person has typed is always read, and never written."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from exgen.document.plain import plain_text
from exgen.errors import InputError
from exgen.files.marks_table import (
    FoundRow,
    MarkRow,
    MarksTable,
    marks_in,
    read_marks,
    table_rows,
)
from exgen.files.student_ids import id_number_key
from exgen.files.tables import csv_text, inert
from exgen.text import Inline, say, series

STEM = "marks"
_TABLE = re.compile(r"(?i)(?![.~]|gradebook|worksheet\.).*\.(?:csv|tsv|xlsx|ods|xls)")


@dataclass
class MarksTables:
    exam: str
    tables: list[MarksTable] = field(default_factory=list)
    notices: list[Inline] = field(default_factory=list)

    @classmethod
    def read(
        cls, named: Sequence[Path], out: Path | None, uploads: Collection[str], exam: str
    ) -> "MarksTables":
        """Those named, and those in the output folder; but a student's file is never taken for one."""
        paths = {path.resolve(): path for path in named}
        found = cls(exam, list(map(read_marks, paths.values())))
        taken = {*paths, *(Path(name).resolve() for name in uploads)}
        for path in sorted(out.iterdir()) if out and out.is_dir() else ():
            if _TABLE.fullmatch(path.name) and path.is_file() and path.resolve() not in taken:
                found._add(path)
        return found

    def _add(self, path: Path) -> None:
        is_ours = path.name.lower().startswith(STEM)
        table = marks_in(path, may_be_unreadable=not is_ours) if path.stat().st_size else None
        if table is None:
            self.notices += [(str(path), ": ", say("marks.left-alone"))] * is_ours
        elif table.filled and table.exam not in ("", self.exam):
            raise InputError((str(path), ": ", say("marks.other-exam")))
        elif table.exam in ("", self.exam):
            self.tables.append(table)

    def rows(self) -> list[FoundRow]:
        """A copy stands in for its table only when that is not read."""
        typed = {table.path.resolve() for table in self.tables if not table.is_untouched}
        return [
            each
            for table in self.tables
            for each in table.filled
            if not (each.is_copy and each.source in typed)
        ]

    def told(self) -> Iterator[Inline]:
        """What was read, and what was not."""
        yield from self.notices
        rows = self.rows()
        for table in self.tables:
            yield from table.notices
            if typed := sum(each.table == table.path and not each.is_copy for each in rows):
                yield say("marks.read", path=str(table.path), number=typed)
        copies = {(each.source, *_key(each.row)) for each in rows if each.is_copy}
        if sources := sorted({source.name for source, *_ in copies}):
            yield say("marks.copies", number=len(copies), tables=series(sources))

    def to_write(self, out: Path, rows: Sequence[MarkRow], lang: str) -> tuple[dict[Path, str | bytes], Path]:
        """The tables to save, and the one in which the lecturer finds every row that is still blank."""
        blank = {_key(row) for row in rows if not row.points}
        in_use = [
            table.path
            for table in self.tables
            if not table.is_untouched and blank <= {_key(each.row) for each in table.rows}
        ]
        files: dict[Path, str | bytes] = {}
        for stem in (STEM if k == 1 else f"{STEM}-{k}" for k in count(1)):
            pair = [out / f"{stem}.xlsx", out / f"{stem}.csv"]
            if stem != STEM and not any(map(Path.exists, pair)) and (files or in_use):
                break
            files |= {path: self._content(path, rows, lang) for path in pair if _may_be_written(path)}
        return files, [*in_use, *files][0]

    def _content(self, path: Path, rows: Sequence[MarkRow], lang: str) -> str | bytes:
        from exgen.render.spreadsheet import table_workbook

        cells = table_rows(rows, self.exam, lang)
        if path.suffix == ".csv":
            return csv_text(list(map(inert, row)) for row in cells)
        title = plain_text(say("marks.title"), lang)
        return table_workbook(title, cells, to_fill=(14, 12, 10, 45))


def _key(row: MarkRow) -> tuple[str, str]:
    return id_number_key(row.student), row.exercise


def _may_be_written(path: Path) -> bool:
    """Read anew: the lecturer may have saved it while the class was being marked."""
    try:
        return not path.exists() or bool((table := marks_in(path)) and table.is_untouched)
    except InputError:
        return False
