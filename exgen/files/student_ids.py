"""A student's id, kept whole: the one rule for typed work, forms, JSON and rosters."""

import re
from functools import lru_cache

from exgen.files.struck import unstruck
from exgen.syntax.numbers import plain

MAX_TYPED = 300

_GAP = r"[ :;,=\"*|}]"
LABEL = (
    r"(?i:\b(?:(?:n|nr|num|numero)[.°]? ?(?:di )?)?"
    rf"(?:matricola|(?:matr?\.(?=\d|{_GAP}|[a-z]\d)|(?:matr|studente?(?: id| number)?|id number)(?={_GAP})))"
    rf"{_GAP}*+(?:(?:è|is) )?)"
)
"""What may announce an id. It must stand apart, since `MAT123` and `student7` are ids themselves."""

# The N of `n. 123` is no part of an id; that of N86001234 is.
_BEFORE = re.compile(rf"^(?:{LABEL}|(?i:id) ?: ?)?(?:(?i:n|nr|no|num)(?:[.°] ?| )(?=[A-Za-z]{{0,4}}\d)|# ?)?")
# What spreadsheets put around a number: '0012345, ="0012345" and 12345.0.
_WRAPPED = re.compile(r"""['’](.*?)'?|="(.*)"|(\d+)[.,]00?""")
_UNPRINTABLE = re.compile("[\\x00-\\x1f\\x7f\\u200b\\ufeff]")
_IN_GROUPS = re.compile(r"(?:[A-Z]{1,3}\d{0,3}|\d{1,4})(?: \d{3,}(?![^\s,;]))+")
_WORD = re.compile(r"[^\s,;:()\[\]{}\"|*\\]+")
_JOINS_A_NAME = re.compile(r"(?<=\d{4})[-_/](?=[A-Z][a-z]{2})|(?<=[a-z]{2})/(?=[A-Z]?\d{5})")
_DATE = re.compile(r"\d\d?[/.-]\d\d?[/.-](?:19|20)?\d\d|(?:19|20)\d\d[/-](?:(?:20)?\d\d|\d\d-\d\d)")
_FEWEST_DIGITS = 4


def one_line(text: str) -> str:
    return " ".join(_UNPRINTABLE.sub(" ", text).split())


def as_typed(text: str) -> str:
    return plain(one_line(unstruck(text[:MAX_TYPED]).replace("º", "°")))


@lru_cache(maxsize=256)
def student_id(text: str) -> str:
    """The id in `Matr. 0012345` or `Anna Uno (N86001234)`. Text that holds no one such id stays whole."""
    typed = _unlabelled(text)
    if grouped := _IN_GROUPS.match(typed):
        return grouped[0]
    numbers = _numbers(typed)
    shapes = list(map(_shape, numbers))
    if not numbers or shapes[0] in shapes[1:] or (_is_a_year(numbers[0]) and numbers[0] != _words(typed)[0]):
        return typed
    return numbers[0]


def student_numbers(text: str) -> list[str]:
    """The first student number in a text, and any others of its shape: a year or a phone number is none."""
    numbers = [word for word in _numbers(text) if not _is_a_year(word)]
    return [word for word in numbers if _shape(word) == _shape(numbers[0])]


def id_number_key(typed: str) -> str:
    """A spreadsheet drops the leading zeros of a number, and people part its digits."""
    key = student_id(typed)
    return (key.replace(" ", "") if _IN_GROUPS.fullmatch(key) else key).casefold().lstrip("0")


def leading_id(text: str) -> str:
    """The id that running text begins with, whatever follows."""
    typed = _unlabelled(text)
    return student_id(grouped[0] if (grouped := _IN_GROUPS.match(typed)) else "".join(_words(typed)[:1]))


def _unlabelled(text: str) -> str:
    typed = as_typed(text)
    if wrapped := _WRAPPED.fullmatch(typed):
        typed = next(filter(None, wrapped.groups()), "")
    is_a_name = re.fullmatch(r"(?i)studente? \w{1,3}", typed)
    return typed if is_a_name else _BEFORE.sub("", typed).strip(" *") or typed


def _words(text: str) -> list[str]:
    parted = text if "@" in text else _JOINS_A_NAME.sub(" ", text)
    return [word.strip("._-") for word in _WORD.findall(parted)]


def _numbers(text: str) -> list[str]:
    return [word for word in _words(text) if is_student_number(word) and "@" not in word]


def _shape(number: str) -> str:
    return re.sub(r"\d", "0", number)


def is_student_number(word: str) -> bool:
    """Whether it has the look of a student number, letters and all."""
    return sum(map(str.isdecimal, word)) >= _FEWEST_DIGITS and not _DATE.fullmatch(word)


def _is_a_year(word: str) -> bool:
    return bool(re.fullmatch(r"(?:19|20)\d\d", word))
