"""Scanned boxes with known contents, to learn from and to measure on."""

from dataclasses import dataclass
from functools import cache
from importlib.resources import files

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from exgen.scans.handwriting.reading import MARGIN_MM, PX_PER_MM
from training import marks
from training.crops import empty_crop, scanned
from training.glyphs import Strokes, moved, pick
from training.hand import BOX, Hand

DIGITS = "0123456789"


@dataclass(frozen=True)
class Paper:
    """One box, as it is printed and scanned."""

    box: tuple[float, float] = BOX
    black_and_white: bool = False

    def scan(self, hand: Hand, strokes: Strokes, typeset: str = "") -> np.ndarray:
        """With what the neighbours let hang over, and registered a little off."""
        rng = hand.rng
        if self.black_and_white:
            hand.darkness, hand.pen = max(hand.darkness, 0.75), max(hand.pen, 0.27)
        offset = np.clip(rng.normal(0, 0.16, 2), -0.4, 0.4)
        in_grid = rng.random(2) < (0.8 if self.box[0] > 10 else 0)
        crop = empty_crop(self.box, rng.uniform(90, 160), offset, in_grid)
        for axis in np.flatnonzero(in_grid):
            if rng.random() < 0.18:
                hand.draw(crop, self._neighbour(hand, axis), offset + MARGIN_MM)
        hand.draw(crop, strokes, offset + MARGIN_MM)
        if typeset:
            crop = _typeset(crop, typeset, rng)
        return scanned(crop, rng, self.black_and_white)

    def _neighbour(self, hand: Hand, axis: int) -> Strokes:
        rng = hand.rng
        strokes = hand.write(any_number(rng), self.box, circled=rng.random() < 0.1)
        side = rng.choice((-1, 1))
        places = np.concatenate(strokes)[:, axis]
        overhang = rng.uniform(-1.5, 0.9)
        by = overhang - places.max() if side < 0 else self.box[axis] - overhang - places.min()
        return moved(strokes, np.eye(2)[axis] * by)


def any_whole(rng: np.random.Generator, lengths: tuple[int, ...]) -> str:
    length = pick(rng, lengths)
    return str(rng.integers(10 ** (length - 1) if length > 1 else 0, 10**length))


def any_number(rng: np.random.Generator) -> str:
    """No digit is likelier than another, so that the network cannot learn what tableaux usually hold."""
    sign = pick(rng, ("",) * 30 + ("-",) * 16 + ("+",))
    form = rng.random()
    if form < 0.6:
        return sign + any_whole(rng, (1,) * 30 + (2,) * 9 + (3, 3, 4))
    if form < 0.94:
        above, below = (any_whole(rng, (1,) * 22 + (2,) * 7 + (3,)) for _ in range(2))
        return f"{sign}{above}/{'-' if rng.random() < 0.015 else ''}{below}"
    decimals = "".join(pick(rng, DIGITS) for _ in range(pick(rng, (1, 1, 2, 2, 3))))
    return sign + any_whole(rng, (1, 1, 1, 2)) + pick(rng, ".,") + decimals


def any_name(rng: np.random.Generator) -> str:
    letter = pick(rng, "x" * 26 + "yyyysssaazzwwu" + "bcdefhkmnprtvλ")
    if letter != "x" and rng.random() < 0.12:
        return letter
    index = ("a" if letter == "x" and rng.random() < 0.2 else "") + any_whole(rng, (1, 1, 1, 1, 1, 2))
    return letter + index + (pick(rng, "+-'") if rng.random() < 0.07 else "")


def mistaken(text: str, rng: np.random.Generator) -> str:
    """What may have been written first: one other digit, or another number altogether."""
    places = [place for place, glyph in enumerate(text) if glyph in DIGITS]
    if places and rng.random() < 0.75:
        place = pick(rng, places)
        return text[:place] + pick(rng, DIGITS.replace(text[place], "")) + text[place + 1 :]
    other = any_number(rng)
    return other if other.lstrip("+-")[0] != text.lstrip("+-")[:1] else mistaken(text, rng)


def junk(hand: Hand, box: tuple[float, float] = BOX) -> Strokes:
    """What the reader is not to read: terms in M, words, sums, signs, doodles."""
    rng = hand.rng
    whole, other = any_whole(rng, (1, 1, 2)), any_whole(rng, (1,))
    sign, arrow = pick(rng, "+-"), pick(rng, "→←↑↓")
    word = "".join(pick(rng, "abcdefhikmnprstuvwyzAEFHNPR") for _ in range(rng.integers(2, 6)))
    texts = (
        *("M", "-M", f"{whole}M", f"-{whole}M", f"M{sign}{whole}", f"{whole}{sign}M", f"M/{whole}"),
        *(f"{whole}{sign}{other}M", f"-{other}M{sign}{whole}", f"{whole}{sign}{other}"),
        *(word, word, word, pick(rng, ("no", "si", "ok", "min", "max")).replace("o", "0")),
        *(arrow, arrow, whole + arrow, arrow + whole, f"{whole}?", f"{whole}*", f"√{other}", "-∞", "∞"),
        *(pick(rng, "=<>") + whole, f"{whole}={other}", pick(rng, "?=*✓x"), pick(rng, "aefhkmnprvwλAEFHNPR")),
        *(whole + pick(rng, "akxλ"), None, None),
    )
    if text := pick(rng, texts):
        return hand.write(text, box)
    area = [np.sort(rng.uniform(0, 1, (2, 2)), axis=0) * np.subtract(box, 3) + [(0, 0), (3, 3)]]
    return marks.scribble(area, rng)


@cache
def _font(face: int, size: int) -> ImageFont.FreeTypeFont:
    if face == 0:
        return ImageFont.load_default(size)
    name = f"NotoSerif{'-Italic' if face == 1 else ''}[wdth,wght].ttf"
    return ImageFont.truetype(str(files("fontpkg_noto_serif") / "files" / name), size)


def _typeset(crop: np.ndarray, text: str, rng: np.random.Generator) -> np.ndarray:
    """For a sheet filled in on a screen."""
    height, width = crop.shape
    size = int(min(rng.uniform(4, 9), 22 / len(text)) * PX_PER_MM) // 4 * 4
    letters = Image.new("L", (width, height), 255)
    middle = (width / 2 + rng.normal(0, 4), height / 2 + rng.normal(0, 5))
    font = _font(pick(rng, (0, 0, 1, 2)), size)
    ImageDraw.Draw(letters).text(middle, text, int(rng.integers(60)), font, "mm")
    return np.minimum(crop, cv2.erode(np.asarray(letters), np.ones((pick(rng, (1, 2, 3)),) * 2, np.uint8)))
