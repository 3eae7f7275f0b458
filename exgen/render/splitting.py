"""Joining PDFs, and cutting one into a file per paper."""

import io
from collections.abc import Iterable, Iterator
from contextlib import closing
from itertools import pairwise
from pathlib import Path
from typing import Any

import pypdfium2

from exgen.files.saving import unwritable
from exgen.render.pdf import Pdf


def papers_of(pdf: Pdf) -> Iterator[bytes]:
    """Each paper alone, without the empty page that pads it for two-sided printing."""
    with closing(pypdfium2.PdfDocument(pdf.path)) as whole:
        starts, lengths = pdf.paper_starts, pdf.paper_lengths
        if len(lengths) != len(starts):
            lengths = [_unpadded(whole, start, end) for start, end in pairwise([*starts, len(whole)])]
        for start, length in zip(starts, lengths, strict=True):
            with closing(pypdfium2.PdfDocument.new()) as part:
                part.import_pages(whole, list(range(start, start + length)))
                yield _saved(part)


def _unpadded(whole: pypdfium2.PdfDocument, start: int, end: int) -> int:
    return end - start - (end - start > 1 and not whole[end - 1].get_textpage().count_chars())


def join_pdfs(parts: Iterable[Pdf], path: Path, *, two_sided: bool = False) -> None:
    """Straight into the file, since the solutions of a large class take much memory."""
    with closing(pypdfium2.PdfDocument.new()) as whole:
        for part in parts:
            if two_sided and len(whole) % 2:
                whole.new_page(*whole.get_page_size(0))
            with closing(pypdfium2.PdfDocument(part.path)) as pages:
                whole.import_pages(pages)
        try:
            with _Output(path.open("wb", buffering=0)) as output:
                whole.save(output)
            if output.error:
                raise output.error
        except OSError as error:
            raise unwritable(path, error) from error


class _Output(io.BufferedWriter):
    """It keeps an error for afterwards: PDFium would print each one, and go on."""

    error: OSError | None = None

    def write(self, content: Any) -> int:
        try:
            return super().write(content)
        except OSError as error:
            self.error = error
            return 0


def _saved(document: pypdfium2.PdfDocument) -> bytes:
    buffer = io.BytesIO()
    document.save(buffer)
    return buffer.getvalue()
