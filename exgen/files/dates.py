"""Fractions that a spreadsheet has turned into dates."""

import datetime
import re
from itertools import product

from exgen.document.work import Work

_MONTHS = {
    name: number
    for names in (
        "gen feb mar apr mag giu lug ago set ott nov dic",
        "jan feb mar apr may jun jul aug sep oct nov dec",
    )
    for number, name in enumerate(names.split(), 1)
}
_MONTH = rf"({'|'.join(_MONTHS)})\.?"
_NAMED = re.compile(rf"(?i)(\d\d?)[-/ ]{_MONTH}(?:[-/ ]\d{{2,4}})?|{_MONTH}[-/ ](\d\d?)")
_IN_FULL = re.compile(r"0?(\d\d?)/0?(\d\d?)/(?:\d\d|\d{4})(?: [\d:]+)?")
_ISO = re.compile(r"(\d{4})-(\d\d)-(\d\d)(?:[ T][\d:]+)?")
_SERIAL = re.compile(r"([1-6][0-9])[.,' ]?([0-9]{3})(?:[.,]0+)?")

SMALLEST_SERIAL = 10_000
_DAY_ZERO = datetime.date(1899, 12, 30)


def from_serial(text: str) -> str | None:
    """What `undated` makes of a spreadsheet's count of days, if a typed fraction could have given it."""
    if not (found := _SERIAL.fullmatch(text)):
        return None
    date = _DAY_ZERO + datetime.timedelta(int(found[1] + found[2]))
    is_typed = 2020 <= date.year <= 2040 or (date.day == 1 and 1930 <= date.year < 2070)
    return undated(date.isoformat()) if is_typed else None


def _is_month_and_year(year: int, day: int) -> bool:
    """Neither 3/35 nor 35/3 can be a day, so both become March 1935."""
    return day == 1 and not (2000 <= year <= 2012 or 2020 <= year <= 2031)


def undated(text: str) -> str:
    """A date as the fraction that was typed, if only one fits; else as 2026-02-03, which stays ambiguous."""
    if len(text) < 5:
        return text
    if found := _IN_FULL.fullmatch(text):
        return f"{found[1]}/{found[2]}"  # Shown in the order in which it was typed.
    if found := _NAMED.fullmatch(text):
        year, month, day = 2000, _MONTHS[(found[2] or found[3]).lower()], int(found[1] or found[4])
    elif found := _ISO.fullmatch(text):
        year, month, day = map(int, found.groups())
    else:
        return text
    if day > 31:
        year, day = 1900 + day, 1
    if _is_month_and_year(year, day):
        return f"{year}-{month:02}-01" if year % 100 > 31 else f"{month}/{year % 100}"
    if 1 in (day, month) or day == month:  # Nobody writes a denominator of 1.
        return f"{min(day, month)}/{max(day, month)}"
    return f"{year}-{month:02}-{day:02}"


def date_readings(work: Work) -> list[Work]:
    """The work with its dates read in each way, but all alike; none if it has no date."""

    def read(value: object, day_first: bool, year_first: bool) -> object:
        if isinstance(value, dict):
            return {key: read(item, day_first, year_first) for key, item in value.items()}
        if isinstance(value, list):
            return [read(item, day_first, year_first) for item in value]
        if not (found := _ISO.fullmatch(value) if isinstance(value, str) else None):
            return value
        year, month, day = map(int, found.groups())
        other, is_first = (year % 100, year_first) if _is_month_and_year(year, day) else (day, day_first)
        return f"{other}/{month}" if is_first else f"{month}/{other}"

    readings = []
    for order in product((True, False), repeat=2):
        if (reading := read(work.value, *order)) == work.value:
            return []
        if reading not in readings:
            readings.append(reading)
    return list(map(Work, readings))
