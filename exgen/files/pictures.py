"""Pictures that a lecturer gives: PNG, JPEG or a PDF of one page, told apart by their content."""

import io
import warnings
from contextlib import closing

import pypdfium2
from PIL import Image, ImageOps

from exgen.errors import InputError
from exgen.files.decoding import MEGABYTE
from exgen.text import say

MAX_PICTURE_BYTES = 10 * MEGABYTE
MAX_MEGAPIXELS = 50
_PNG_OR_JPEG = (b"\x89PNG", b"\xff\xd8")


def is_pdf(content: bytes) -> bool:
    return b"%PDF-" in content[:1024] and not content.startswith(_PNG_OR_JPEG)


def check_picture(content: bytes) -> None:
    with closing(one_page(content) if is_pdf(content) else upright_image(content)):
        pass


def one_page(content: bytes) -> pypdfium2.PdfDocument:
    try:
        document = pypdfium2.PdfDocument(content)
        for page in document if len(document) == 1 else ():
            page.close()
    except pypdfium2.PdfiumError as error:
        raise InputError(say("own.picture.damaged-pdf")) from error
    if (pages := len(document)) != 1:
        document.close()
        raise InputError(say("own.picture.pages", pages=pages))
    return document


def upright_image(content: bytes) -> Image.Image:
    """Turned as the camera was held, and on white where it was transparent."""
    if not content.startswith(_PNG_OR_JPEG):
        raise InputError(say("own.picture.format"))
    try:
        with warnings.catch_warnings(action="ignore"):
            image: Image.Image = Image.open(io.BytesIO(content), formats=("PNG", "JPEG"))
            within_megapixels(image.size, MAX_MEGAPIXELS)
            image = ImageOps.exif_transpose(image)
    except Image.DecompressionBombError as error:
        raise InputError(say("own.picture.too-large", limit=MAX_MEGAPIXELS)) from error
    except (OSError, ValueError, SyntaxError) as error:
        raise InputError(say("own.picture.damaged")) from error
    flat = on_white(image, "RGB")
    flat.info = {"dpi": image.info.get("dpi", (0, 0))}
    return flat


def within_megapixels(size: tuple[int, int], limit: int) -> None:
    if size[0] * size[1] > limit * 10**6:
        raise InputError(say("own.picture.too-large", limit=limit))


def on_white(image: Image.Image, mode: str) -> Image.Image:
    if image.mode.startswith("I"):  # Converting would clip sixteen bits of grey, not scale them.
        image = image.convert("I").point(lambda grey: grey / 257)
    if not image.has_transparency_data:
        return image.convert(mode)
    flat = Image.new(mode, image.size, "white")
    flat.paste(coloured := image.convert("RGBA"), mask=coloured)
    return flat
