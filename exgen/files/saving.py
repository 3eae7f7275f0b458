"""Writing files so that a crash, Ctrl-C or a full disk never leaves half of one."""

import os
import re
import unicodedata
from collections.abc import Mapping
from pathlib import Path

from exgen.errors import OutputError, system_cause
from exgen.text import say


def as_bytes(content: str | bytes) -> bytes:
    return content.encode() if isinstance(content, str) else content


def save(path: Path, content: str | bytes) -> None:
    save_all({path: content})


def save_all(files: Mapping[Path, str | bytes | Path]) -> None:
    """Write every file beside its place first, and move them in only once all are whole.

    A content that is a Path is the file to copy.
    """
    staged: dict[Path, Path] = {}
    path = Path()
    try:
        for path, content in files.items():
            data = content.read_bytes() if isinstance(content, Path) else as_bytes(content)
            if path.exists() and not path.is_file():
                path.write_bytes(data)  # A device or pipe is written to, never replaced.
                continue
            path.parent.mkdir(parents=True, exist_ok=True)
            staged[path] = path.with_name(f".{path.name}.{os.getpid()}.part")
            staged[path].write_bytes(data)
        for path, temporary in staged.items():
            temporary.replace(path)
    except OSError as error:
        raise unwritable(path, error) from error
    finally:
        for temporary in staged.values():
            temporary.unlink(missing_ok=True)


def unwritable(path: Path, error: OSError) -> OutputError:
    return OutputError(say("files.unwritable", path=str(path), cause=system_cause(error)))


def file_stem(text: str) -> str:
    """A name that is safe on every system, made from somebody's text."""
    ascii_only = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    stem = re.sub(r"[^A-Za-z0-9]+", "-", ascii_only).strip("-")[:80] or "unnamed"
    return f"{stem}-" if re.fullmatch(r"(?i)con|prn|aux|nul|(com|lpt)\d", stem) else stem


def unique_stem(text: str, taken: set[str]) -> str:
    """A file stem unlike those in `taken`, to which it is added."""
    stem, copy = file_stem(text), 1
    while (candidate := stem if copy == 1 else f"{stem}-{copy}").lower() in taken:
        copy += 1
    taken.add(candidate.lower())
    return candidate
