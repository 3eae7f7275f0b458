"""From a file of scans to the records of its pages. This needs the extra `scan`."""

from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from msgspec.structs import replace
from PIL import Image

from exgen.document.messages import LANGUAGES
from exgen.document.plain import plain_text
from exgen.errors import InputError
from exgen.scans.handwriting.reader import read_boxes
from exgen.scans.handwriting.reading import PX_PER_MM, ReadAs
from exgen.scans.layout import Box, BoxKind, Page
from exgen.scans.page_images import kept
from exgen.scans.pictures import Grey, open_scan
from exgen.scans.registration import RegisteredPage, Unregistered, register, register_as
from exgen.scans.scanned_page import FORMAT, Fault, Ink, ScannedPage, page_id
from exgen.scans.sheets import Sheets
from exgen.text import Inline

MAX_GUESSES = 4
LEAST_PROBABILITY = 0.001

_READ_AS: Mapping[BoxKind, ReadAs] = {
    BoxKind.NUMBER: "number",
    BoxKind.DIGIT: "number",
    BoxKind.LABEL: "label",
    BoxKind.TICK: "tick",
    BoxKind.VOID: "tick",
}
_INSIDE_FRAME = 0.8
_INK, _INK_ON_RULING = 205, 180
"""Darker than this is neither paper nor the faint lines of an area. Pencil must still count."""
_LEAST_INK = 0.5
"""In square millimetres: less is dust."""


@dataclass(frozen=True, slots=True)
class ReadPage:
    record: ScannedPage
    image: bytes = b""
    """A JPEG to keep under the record's id: of the flattened page, or of the picture if it has a fault."""


def count_pages(source: Path | bytes) -> int:
    """As many as `read_file` gives."""
    try:
        with open_scan(source) as scan:
            return scan.pages
    except InputError:
        return 1


def read_file(
    source: Path | bytes, name: str, sheets: Sheets, known: Mapping[str, ScannedPage] | None = None
) -> Iterator[ReadPage]:
    """Page by page; what cannot be opened has a record too. A `known` picture is not read again."""
    with ExitStack() as stack:
        try:
            scan = stack.enter_context(open_scan(source))
        except InputError as error:
            yield unopened(name, 0, error.message)
            return
        for number in range(1, scan.pages + 1):
            try:
                picture = scan.picture(number - 1)
            except InputError as error:
                yield unopened(name, number, error.message)
                continue
            record = ScannedPage(FORMAT, page_id(picture.tobytes()), name, number)
            if (earlier := (known or {}).get(record.id)) and not earlier.fault:
                yield ReadPage(replace(earlier, file=name, number=number))
            else:
                yield _read(record, picture, register(picture, sheets))


def read_again(record: ScannedPage, image: bytes, page: Page) -> ReadPage:
    """A page with a fault, from its kept image, as the printed page that a person says it is."""
    with open_scan(image) as scan:
        picture = scan.picture(0)
    found = register_as(picture, page)
    if isinstance(found, Unregistered):
        return ReadPage(record, image)
    return _read(ScannedPage(FORMAT, record.id, record.file, record.number), picture, found)


def _worded(cause: Inline) -> dict[str, str]:
    return {lang: plain_text(cause, lang) for lang in LANGUAGES}


def unopened(name: str, number: int, cause: Inline) -> ReadPage:
    id = page_id(f"{number} {name}".encode(errors="replace"))
    return ReadPage(
        ScannedPage(FORMAT, id, name, number, "", Fault.UNREADABLE, _worded(cause), has_image=False)
    )


def _read(record: ScannedPage, picture: Grey, found: RegisteredPage | Unregistered) -> ReadPage:
    if isinstance(found, RegisteredPage):
        record = replace(
            record, code=found.page.code, boxes=tuple(_inks(found)), stray=tuple(found.stray_ink())
        )
        return ReadPage(record, kept(Image.fromarray(found.image)))
    fault = found.fault
    if fault is Fault.BLANK:
        return ReadPage(replace(record, fault=fault, has_image=False))
    record = replace(
        record, code=found.page.code if found.page else "", fault=fault, cause=_worded(found.why)
    )
    return ReadPage(record, kept(Image.fromarray(picture)))


def _inks(page: RegisteredPage) -> Iterator[Ink]:
    def kind(box: Box) -> ReadAs | None:
        return "number" if box.slot == "item" else _READ_AS.get(box.kind)

    legible = [(box, each) for box in page.page.boxes if (each := kind(box))]
    crops, kinds = [page.crop(box) for box, _ in legible], [each for _, each in legible]
    found = read_boxes(crops, kinds, [box.names for box, _ in legible])
    readings = {box: each for (box, _), each in zip(legible, found, strict=True)}
    for box in page.page.boxes:
        if (read := readings.get(box)) and read.ink:
            likely = [each for each in read.guesses[:MAX_GUESSES] if each.probability >= LEAST_PROBABILITY]
            guesses = tuple((each.text, round(each.probability, 3)) for each in likely)
            centre = _centre(_darkness(page, box))
            yield Ink(box.slot, guesses, read.confident, box.option, read.circled, read.doubt or "", centre)
        elif not read and np.count_nonzero(dark := _darkness(page, box)) > _LEAST_INK * PX_PER_MM**2:
            yield Ink(box.slot, centre=_centre(dark))


def _darkness(page: RegisteredPage, box: Box) -> Grey:
    lightest = _INK_ON_RULING if box.kind.is_area else _INK
    return (lightest - np.minimum(page.crop(box, -_INSIDE_FRAME), lightest)).astype(np.uint8)


def _centre(darkness: Grey) -> tuple[float, float]:
    if not darkness.any():
        return 0, 0
    x, y = (np.average(np.arange(len(sums)), weights=sums) for sums in (darkness.sum(0), darkness.sum(1)))
    return round(float(x) / PX_PER_MM, 2), round(float(y) / PX_PER_MM, 2)
