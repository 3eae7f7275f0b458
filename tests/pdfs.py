"""Reading PDFs back."""

from contextlib import closing

import pypdfium2


def pages_of(source):
    """The text of each page, with its spaces evened out."""
    with closing(pypdfium2.PdfDocument(source)) as pdf:
        return [" ".join(page.get_textpage().get_text_range().split()) for page in pdf]


def text_of(source):
    return " ".join(pages_of(source))
