"""Whose a typed submission is, and where each of its exercises begins."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, pairwise

from exgen.files.student_ids import (
    LABEL,
    MAX_TYPED,
    as_typed,
    is_student_number,
    leading_id,
    student_id,
    student_numbers,
)

HEAD_LINES = 3

_GAP = r"[ :;,=\"]+(?:(?:n|nr|num)[.°o]? ?)?"
_NUMBER = re.compile(
    rf"{LABEL}(?:- ?)?(?=(?:(?i:n|nr|no|num)[.°]? ?|# ?)?(?:[A-Z]{{1,3}} |[A-Za-z]{{0,4}})\d)([^;|]+)"
)
_NAME = re.compile(rf"(?i)^\W*(?=[a-z ]+[*}}]* ?[:;,=|]){LABEL}([^;|]+)")
_AFTER_LABEL = re.compile(rf"{LABEL}(.*)")
_OF_A_NAME = re.compile(r"(?i)\b(?:nome|cognome|nominativo|(?:sur)?name)\b")
_UNANNOUNCED = re.compile(
    r"[\W_]*(?:[^\W\d_]+[-.,'; (]+){0,6}([A-Z]?\d{6,10})(?:[-.,'; )]+[^\W\d_]+){0,6}\W*"
)
_OTHER_NUMBER = re.compile(
    r"(?i)\b(?:tel|cell|phone|codice|id\b|seed|seme|es\b|eserc|exerc)|000\b|\b20\d\d[01]\d[0-3]\d\b"
)
"""A phone number, a code, a round sum or a date."""

_CODE = r"(?<![\w-])(?!(?:19|20)\d\d-(?:19|20)\d\d)([0-9A-Z]{4}-[0-9A-Z]{4})(?![\w-])"
_WORD = r"(?:esercizio|exercise|es\.|id|codice)"
_LABELLED = (
    re.compile(rf"(?i:\b{_WORD}(?![a-z])).{{0,40}}?{_CODE}"),
    re.compile(rf"(?i)\b{_WORD}{_GAP}{_CODE}"),
    # A bank may give its exercises ids of any shape, and a student may drop the hyphen.
    re.compile(rf"(?i)^\W*{_WORD}{_GAP}((?=\S*[a-z])(?=\S*[-\d])[\w.-]{{4,64}})[ \";,]*$"),
    re.compile(r"(?i)^\W*(?:esercizio|exercise) ?[:;,=][ \"]*([a-z][\w.-]{3,63})[ \";,]*$"),
)
_UNLABELLED = (
    re.compile(rf"(?i)^\W*(?=.{{0,8}}[a-z]){_CODE}\W*$"),
    re.compile(rf"(?=[0-9A-HJKMNP-TV-Z-]{{9}})(?=.{{0,8}}[A-Z]){_CODE}"),
)
_NUMBERED = (
    re.compile(
        rf"(?i)^\W*(?:esercizio|exercise|es\.?)(?:{_GAP})?(\d\d?)(?:\W*| ?[-:.)(] ?[^\W\d][^\d=]{{0,60}})$"
    ),
)
_FIGURE = re.compile(r"(?<![\w/.])\d[\d/.]*(?![\w/.])")
_DICTIONARY_ROW = re.compile(r"^\W*[a-z]_?\d+ ?=.*[-+].*[a-z]")


@dataclass(frozen=True, slots=True)
class Signature:
    """What a file says of its author."""

    ids: tuple[str, ...] = ()
    """Every student number in it, the likeliest first; failing those, whatever follows `Studente:`."""
    text: str = ""
    """The lines that may hold a name."""

    @property
    def student(self) -> str | None:
        return self.ids[0] if self.ids else None


@dataclass(frozen=True, slots=True)
class Heading:
    """How an exercise is announced: by its id, by its place on the paper, or not at all."""

    id: str | None = None
    number: str | None = None


def typed_line(line: str) -> str:
    return as_typed(line.replace("\t", ";"))


def signature_in(lines: Sequence[str]) -> Signature:
    typed = [re.sub(r"(?i)\bmatricole\b", "matricola", text) for text in map(typed_line, lines) if text]
    labelled = [(line, below) for line, below in pairwise([*typed, ""]) if _AFTER_LABEL.search(line)]
    ids = [number for line, below in labelled for number in _announced(line, below)]
    ids = ids or list(islice(_unannounced(typed[:HEAD_LINES]), 1))
    names = (_named(found[1]) for line, _ in labelled if (found := _NAME.search(line)))
    signed = (*typed[:HEAD_LINES], *(line for line, _ in labelled), *filter(_OF_A_NAME.search, typed))
    return Signature(tuple(dict.fromkeys(ids or islice(filter(None, names), 1))), " ".join(signed))


def _announced(line: str, below: str) -> list[str]:
    """The numbers after a label: next to it, after a name, or alone on the line below."""
    rest = _before_the_exercise(_AFTER_LABEL.split(line)[1])
    numbers = student_numbers(rest)
    if (found := _NUMBER.search(line)) and "@" not in (first := leading_id(found[1])):
        return [first, *numbers[1:]] if first in numbers else [first]
    if not re.search(r"(?i)matr|\bid\b|number", line) and not _NAME.search(line):
        return []
    return numbers or list(_unannounced([below])) or [below] * (is_student_number(below) and below.isalnum())


def _unannounced(lines: Sequence[str]) -> Iterator[str]:
    """A long number alone on its line, or beside a name."""
    for line in lines:
        if (found := _UNANNOUNCED.fullmatch(line)) and not _OTHER_NUMBER.search(line):
            yield found[1]


def _before_the_exercise(text: str) -> str:
    return re.split(rf"(?i)(?<!student )\b{_WORD}\b", text)[0]


def _named(text: str) -> str:
    """`Studente: Anna Uno, 0012345` gives the number, and without it the name."""
    return re.split('[,"]', student_id(_before_the_exercise(text)))[0].strip()


def holds_work(lines: Iterable[str]) -> bool:
    """Whether some lines look like rows of a tableau or a dictionary."""
    rows = (
        line for line in lines if len(_FIGURE.findall(line)) > 2 or _DICTIONARY_ROW.match(line[:MAX_TYPED])
    )
    return len(list(islice(rows, 2))) == 2


def ids_in(lines: Sequence[str]) -> dict[int, str]:
    """Each exercise's id, by the index of its line."""
    typed = list(map(typed_line, lines))
    return _starts(typed, _LABELLED + _UNLABELLED[:1]) or _starts(typed, _UNLABELLED)


def exercises_in(lines: Sequence[str]) -> dict[int, Heading]:
    """The heading of each exercise, by the index of its first line."""
    typed, named = list(map(typed_line, lines)), ids_in(lines)
    numbered = {i: str(int(number)) for i, number in _starts(typed, _NUMBERED).items() if i not in named}
    if named:
        numbered = {i: numbered[i] for i in _apart_from_ids(typed, numbered, named)}
    headings = {i: Heading(named.get(i), numbered.get(i)) for i in sorted(named | numbered)}
    return headings or {0: Heading()}


def _apart_from_ids(lines: list[str], numbered: dict[int, str], named: dict[int, str]) -> Iterator[int]:
    """`Esercizio 2` begins an exercise only if work lies between it and the ids on either side."""
    starts = sorted(named | numbered)
    has_work = [holds_work(lines[a:b]) for a, b in pairwise([*starts, len(lines)])]
    for k, start in enumerate(starts):
        is_after_work = k == 0 or (has_work[k - 1] and numbered.get(start) != "1")
        # An id with no work of its own closes the work above it.
        is_closed = k + 1 < len(starts) and starts[k + 1] in named and not has_work[k + 1]
        if start in numbered and has_work[k] and is_after_work and not is_closed:
            yield start


def _starts(lines: list[str], patterns: Sequence[re.Pattern[str]]) -> dict[int, str]:
    """A line that repeats the id before it begins nothing."""
    starts: dict[int, str] = {}
    last = ""
    for index, line in enumerate(lines):
        found = next(filter(None, (pattern.search(line) for pattern in patterns)), None)
        if found and found[1].upper() != last:
            starts[index], last = found[1], found[1].upper()
    return starts
