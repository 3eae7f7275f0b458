"""The files that a class has handed in: loose, in folders, or in an LMS's zip."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath

from exgen.errors import InputError
from exgen.files.archives import MAX_CLASS_BYTES, entry_name, open_archive, read_entry
from exgen.files.decoding import MAX_FILE_BYTES, read_bytes

_MOODLE = re.compile(r"(?:^|/)([^/]*?)_(\d{1,12})_assignsubmission_(?:file|onlinetext)(?:_|/)")
_LITTER = re.compile(r"(?i)\.[^.].*|~\$.*|__macosx|thumbs\.db|desktop\.ini")


@dataclass(frozen=True, slots=True)
class Sender:
    """Who handed a file in, by the LMS's word. `participant` is its number in the grading worksheet."""

    name: str
    participant: str


@dataclass(frozen=True, slots=True)
class Upload:
    name: str
    read: Callable[[], bytes]
    """Raises InputError."""

    @property
    def sender(self) -> Sender | None:
        found = _MOODLE.search(self.name.replace("\\", "/"))
        return Sender(found[1], found[2]) if found else None


def uploads_in(paths: Iterable[Path], skip: Iterable[Path] = ()) -> Iterator[Upload]:
    """Every file under `paths`, except the ones in `skip` or under them, and the litter of file managers."""
    skipped = {path.resolve() for path in skip}
    for path in paths:
        if not path.is_dir():
            yield from _expanded(path)
            continue
        root = path.resolve()
        for file in sorted(path.rglob("*")):
            inner = file.relative_to(path)
            is_skipped = skipped and any(root / part in skipped for part in (inner, *inner.parents[:-1]))
            if file.is_file() and not _is_litter(inner.parts) and not is_skipped:
                yield from _expanded(file)


def _expanded(path: Path) -> Iterator[Upload]:
    if path.suffix.lower() != ".zip" or not path.is_file():
        yield Upload(str(path), partial(read_bytes, path))
        return
    try:
        archive = open_archive(path, MAX_CLASS_BYTES)
    except InputError as error:
        yield Upload(str(path), partial(_refuse, error))
        return
    prefix = f"{path}/" if Upload(str(path), bytes).sender else ""
    for entry in sorted(archive.infolist(), key=entry_name):
        name = entry_name(entry)
        if not name.endswith("/") and not _is_litter(PurePosixPath(name).parts):
            yield Upload(prefix + name, partial(read_entry, archive, entry, MAX_FILE_BYTES))


def _is_litter(parts: Iterable[str]) -> bool:
    return any(_LITTER.fullmatch(part) for part in parts)


def _refuse(error: InputError) -> bytes:
    raise error
