"""Tells writing from what else a scan shows: dust, shadows, the other side, holes, staples and streaks."""

from collections.abc import Iterator

import cv2
import numpy as np

from exgen.scans.handwriting.reading import PX_PER_MM
from exgen.scans.layout import UPRIGHT, Page, Rect, Size
from exgen.scans.pictures import Grey
from exgen.scans.registration.light import grey, paper_under, reduced, window
from exgen.scans.registration.squares import Points

_FAINTEST = 0.2
"""Of the paper's light, what a stroke takes at least. Print that shows through takes less."""
_POOL = 2
_DOTS_PER_MM = PX_PER_MM // _POOL

# In millimetres.
_WIDEST_STROKE = 2
_LEAST_WRITING = 2
_WORD_GAP = 3
_AROUND_PRINT = 1.3
_RIM = 4
_BINDING = 20
_HOLES = 40, 120
"""From the middle of the long edge."""
_STAPLED_CORNER, _TORN_CORNER = 24, 45
_LEAST_STREAK = 150


def stray_ink(image: Grey, page: Page, around_boxes: float) -> list[Rect]:
    free = np.zeros_like(image)
    free[window(Rect(0, 0, *page.size), -_RIM)] = 255
    for box in page.boxes:
        free[window(box, around_boxes)] = 0
    for rect in (*page.printed, *page.design.rules):
        free[window(rect, _AROUND_PRINT)] = 0
    for mark in page.corners:
        if image[window(mark)].mean() > 128:  # A tear or a fold has an edge.
            tip = np.round(np.divide(mark.centre, page.size)) * image.shape[::-1]
            cv2.circle(free, tip.astype(int).tolist(), _TORN_CORNER * PX_PER_MM, 0, -1)
    return sorted(_writing(image, free), key=lambda rect: (rect.y, rect.x))


def is_blank(picture: Grey) -> bool:
    """Whether the paper in it, taken to fill the picture, has no writing."""
    scale = max(UPRIGHT) * PX_PER_MM / max(picture.shape)
    size = [max(4 * PX_PER_MM, round(side * scale)) for side in picture.shape[::-1]]
    image = grey(cv2.resize(picture, size, interpolation=cv2.INTER_AREA if scale < 0.6 else cv2.INTER_LINEAR))
    tones = paper_under(reduced(image, PX_PER_MM), 9)
    is_paper = (tones > 0.45 * np.percentile(tones, 90)).astype(np.uint8)
    inside = cv2.erode(is_paper, np.ones((2 * _RIM + 1,) * 2, np.uint8), borderValue=0)
    free = grey(cv2.resize(255 * inside, size, interpolation=cv2.INTER_NEAREST))
    # A large drawing or a photograph is no paper, and yet is something.
    return inside.mean() > 0.3 and not any(_writing(image, free))


def _writing(image: Grey, free: Grey) -> Iterator[Rect]:
    smooth = grey(cv2.blur(image, (2, 2)))
    left = cv2.divide(smooth, paper_under(smooth, _WIDEST_STROKE * PX_PER_MM), scale=255)
    strokes = reduced(grey(cv2.threshold(left, 255 * (1 - _FAINTEST), 255, cv2.THRESH_BINARY_INV)[1]), _POOL)
    ink = strokes & reduced(free, _POOL)
    if any(_words(ink)):
        yield from _words(ink & ~_streaks(strokes))


def _words(ink: Grey) -> Iterator[Rect]:
    size = ink.shape[1] / _DOTS_PER_MM, ink.shape[0] / _DOTS_PER_MM
    kept = np.zeros_like(ink)
    joined = cv2.morphologyEx(ink, cv2.MORPH_CLOSE, np.ones((3, 3), np.uint8))
    outlines, _ = cv2.findContours(joined, cv2.RETR_LIST, cv2.CHAIN_APPROX_NONE)
    for outline in outlines:
        points = outline.reshape(-1, 2) / _DOTS_PER_MM
        if np.ptp(points, axis=0).max() >= _LEAST_WRITING and not _is_binding(points, size):
            cv2.drawContours(kept, [outline], 0, 255)
    gap = _WORD_GAP * _DOTS_PER_MM
    words = cv2.dilate(kept, np.ones((gap + 1,) * 2, np.uint8))
    for outline in cv2.findContours(words, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        yield Rect(*(side / _DOTS_PER_MM for side in cv2.boundingRect(outline)))


def _is_binding(points: Points, size: Size) -> bool:
    """A staple, the rim of a punch hole, or the shadow of the paper's edge."""
    from_edges = np.minimum(points, size - points)
    if from_edges.max() < _STAPLED_CORNER:
        return True
    if from_edges.min(axis=1).max() > _BINDING:
        return False
    # A frame may hide so much of a hole that only its place tells it.
    from_middle = np.abs(points - np.divide(size, 2))[:, int(size[1] > size[0])]
    if any(np.abs(from_middle - hole).max() < 6 for hole in _HOLES):
        return True
    width, length = sorted(cv2.minAreaRect(points.astype(np.float32))[1])
    if width < 1.3 and length > 8:
        return True
    # The circle of least squares: 2 p·centre + k = |p|².
    circle = np.linalg.lstsq(np.column_stack([2 * points, np.ones(len(points))]), (points**2).sum(axis=1))[0]
    radii = np.linalg.norm(points - circle[:2], axis=1)
    return bool(2.2 < radii.mean() < 4.3 and radii.std() < 0.35)


def _streaks(strokes: Grey) -> Grey:
    """Lines right across the page, from a fold or from dirt on the scanner's glass."""
    coarse, length = reduced(strokes, 2), _LEAST_STREAK * _DOTS_PER_MM // 2
    lines = cv2.HoughLinesP(coarse, 1, np.pi / 720, length * 2 // 3, minLineLength=length, maxLineGap=3)
    streaks = np.zeros_like(strokes)
    for start, end in [] if lines is None else 2 * lines.reshape(-1, 2, 2):
        if (run := np.abs(end - start)).min() < 0.1 * run.max():
            cv2.line(streaks, (2 * start - end).tolist(), (2 * end - start).tolist(), 255, 2 * _DOTS_PER_MM)
    return streaks
