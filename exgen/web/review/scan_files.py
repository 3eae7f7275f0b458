"""Reads the scans that a lecturer has uploaded, page by page, and then lets the files go."""

import shutil
import tempfile
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

import msgspec
from msgspec import structs
from sqlalchemy.orm import Session

from exgen.course.class_report import some_of
from exgen.errors import InputError
from exgen.files.archives import MAX_CLASS_BYTES, entry_name, open_archive, read_entry
from exgen.files.decoding import MEGABYTE
from exgen.files.uploads import files_in
from exgen.scans.extra import can_scan
from exgen.scans.scanned_page import ScannedPage, page_id
from exgen.scans.sheets import Sheets
from exgen.text import say
from exgen.web.review.received_scans import is_whole, received_scans
from exgen.web.review.stored_exam import StoredExam
from exgen.web.review.stored_scans import Scanned, printed_for
from exgen.web.running_job import RunningJob
from exgen.web.store import files, scans
from exgen.web.store.files import Role
from exgen.web.store.tables.desk import StoredFile

if TYPE_CHECKING:
    from exgen.scans.page_reading import ReadPage

MAX_ZIPPED_MB = 200
"""Of one file in a zip, which is read in memory."""
STALLED_SECONDS = 600
PAGES_AT_A_TIME = 8
"""Stored in one transaction, so that students' submissions never wait long for the database."""


class ScanReader:
    """It may be cut short and run again: a page that is there already is passed over."""

    def __init__(self, job: RunningJob) -> None:
        self.job, self.exam_id = job, job.owner.exam_id or ""

    @cached_property
    def _before(self) -> Scanned:
        return StoredExam.load(self.job.database, self.exam_id).scans.scanned

    @property
    def sheets(self) -> Sheets:
        return self._before.sheets

    def read_all(self) -> None:
        """Also those that arrive meanwhile, so that the class is marked once."""
        database = self.job.database
        while uploads := received_scans(database.read(files.listed, self.job.owner, Role.RECEIVED)):
            self._drop_stalled([each for each in uploads if not is_whole(each)])
            if not (whole := list(filter(is_whole, uploads))):
                return
            if not can_scan():
                self.job.tell(say("web.scans.not-installed"))
                return
            for pieces in self.job.progress(whole, len(whole), say("scan.progress.reading")):
                self._read(pieces)
                database.write(files.discard, pieces)

    def _drop_stalled(self, uploads: Sequence[Sequence[StoredFile]]) -> None:
        stalled = [each for each in uploads if each[-1].created < time.time() - STALLED_SECONDS]
        if stalled:
            self.job.database.write(files.discard, [piece for each in stalled for piece in each])
            self.job.tell(
                say("web.scans.stalled", files=some_of([each[0].details["name"] for each in stalled]))
            )

    @cached_property
    def known(self) -> dict[str, ScannedPage]:
        return dict(self._before.pages)

    def _read(self, pieces: Sequence[StoredFile]) -> None:
        name, batch = pieces[0].details["name"], []
        with self._on_disk(pieces) as path:
            for page in self._pages_in(path, name):
                record = page.record
                if record.cause and not record.has_image:  # Phones give every photo the same name.
                    record = structs.replace(record, id=page_id((record.id + pieces[0].digest).encode()))
                earlier = self.known.get(record.id)
                if not earlier or earlier.fault != record.fault:
                    self.known[record.id] = record
                    batch.append((record, page.image))
                if len(batch) >= PAGES_AT_A_TIME:
                    self.job.database.write(self._store, batch, name)
                    batch = []
        self.job.database.write(self._store, batch, name)

    def _pages_in(self, path: Path, name: str) -> Iterator["ReadPage"]:
        from exgen.scans.page_reading import unopened

        if not name.lower().endswith(".zip"):
            yield from self._pages_of(path, name)
            return
        try:
            archive = open_archive(path, MAX_CLASS_BYTES)
            entries = files_in(archive)
        except InputError as error:
            yield unopened(name, 0, error.message)
            return
        with archive:
            for entry in self.job.progress(entries, len(entries), say("web.scans.reading", file=name)):
                inner = f"{name}/{''.join(filter(str.isprintable, entry_name(entry)))}"
                try:
                    content = read_entry(archive, entry, MAX_ZIPPED_MB * MEGABYTE)
                except InputError as error:
                    yield unopened(inner, 0, error.message)
                else:
                    yield from self._pages_of(content, inner)

    def _pages_of(self, source: Path | bytes, name: str) -> Iterable["ReadPage"]:
        """A long file shows its own progress, in place of that of the files."""
        from exgen.scans.page_reading import count_pages, read_file

        pages, total = read_file(source, name, self.sheets, self.known), count_pages(source)
        return self.job.progress(pages, total, say("web.scans.reading", file=name)) if total > 1 else pages

    def _store(self, session: Session, batch: Sequence[tuple[ScannedPage, bytes]], file: str) -> None:
        for record, image in batch:
            student = printed_for(record, self.sheets)
            scans.add(
                session,
                self.exam_id,
                record.id,
                msgspec.json.encode(record),
                image,
                file=file,
                student=student,
            )

    @contextmanager
    def _on_disk(self, pieces: Sequence[StoredFile]) -> Iterator[Path]:
        prefix = f"exgen-scans-{self.exam_id}-"
        for left in Path(tempfile.gettempdir()).glob(f"{prefix}*"):  # By a server that was killed.
            shutil.rmtree(left, ignore_errors=True)
        with tempfile.TemporaryDirectory(prefix=prefix, ignore_cleanup_errors=True) as scratch:
            with (path := Path(scratch, "scan")).open("wb") as file:
                for piece in pieces:
                    file.write(
                        self.job.database.read(files.content, self.job.owner, Role.RECEIVED, piece.name)
                    )
            yield path
