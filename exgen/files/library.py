"""Finds an exercise by its id."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from exgen.errors import InputError
from exgen.exercise import Exercise, id_key, is_content_id
from exgen.files import shipped
from exgen.files.banks import MAX_BANK_BYTES, Bank, read_bank
from exgen.files.decoding import read_text
from exgen.files.folders import DiskFolder
from exgen.syntax.numbers import quoted
from exgen.text import Inline, say


def bank_files(places: Sequence[Path] = DiskFolder.banks) -> list[Path]:
    found = (
        path for place in places for path in ([place] if place.is_file() else sorted(place.rglob("*.json")))
    )
    distinct: dict[Path, Path] = {}
    for path in found:
        distinct.setdefault(path.resolve(), path)
    return list(distinct.values())


class Library:
    """One given bank, or else every bank under ./banks/ and then the shipped ones."""

    def __init__(
        self,
        bank: Bank | None = None,
        name: Inline = "",
        *,
        with_exams: bool = True,
        places: Sequence[Path] = DiskFolder.banks,
    ) -> None:
        """A public server leaves out the banks of exams: those made from a plan, a roster or variants."""
        self.bank, self._with_exams, self._places = bank, with_exams, places
        self._name = (name or say("stored.the-bank")) if bank else say("stored.any-bank")
        self._texts: dict[Path, str] | None = None
        self._opened: dict[Path, Bank] = {}

    @classmethod
    def of(cls, path: Path | None) -> "Library":
        return cls(read_bank(shipped.found(path)), str(path)) if path else cls()

    def find(self, typed_id: str) -> Exercise:
        for bank in [self.bank] if self.bank else self._candidates(typed_id):
            if (self._with_exams or not bank.is_exam) and (exercise := bank.find(typed_id)):
                return exercise
        raise InputError(say("stored.no-such-exercise", id=quoted(typed_id), bank=self._name))

    def _candidates(self, typed_id: str) -> Iterator[Bank]:
        """First the files whose text has the id. A stray or broken one that does not does no harm."""
        if self._texts is None:
            self._texts = {path: _searchable(path) for path in bank_files(self._places)}
        for path, text in self._texts.items():
            if f'"{id_key(typed_id)}"' in text:
                if path not in self._opened:
                    self._opened[path] = read_bank(path)
                yield self._opened[path]
        if is_content_id(typed_id):
            # A bank that was written by hand may not spell that id out. One drawn from a seed always does.
            yield from filter(
                None, (_if_readable(path, text) for path, text in self._texts.items() if '"SEED"' not in text)
            )


@lru_cache(maxsize=64)
def _if_readable(path: Path, _text: str) -> Bank | None:
    """Kept until the text changes, so that a server does not parse every bank for each unknown id."""
    with suppress(InputError):
        return read_bank(path)
    return None


def _searchable(path: Path) -> str:
    try:
        text = read_text(path, MAX_BANK_BYTES)
    except InputError:
        return ""
    return id_key(text) if '"exercises"' in text.lower() else ""
