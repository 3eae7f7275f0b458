"""Finds the printed frames of the boxes, which refine a fit and then prove it."""

from dataclasses import dataclass
from functools import lru_cache
from math import ceil

import cv2
import numpy as np
from numpy.typing import NDArray

from exgen.scans.handwriting.reading import PX_PER_MM
from exgen.scans.layout import Panel
from exgen.scans.pictures import Grey
from exgen.scans.registration.marks import MarkFit, corners_of
from exgen.scans.registration.squares import Points
from exgen.scans.registration.warp import Warp, through

TOLERANCE = 0.5
"""In millimetres: a frame or a mark that is further from its place is not in it."""

_LONGEST_PIECE, _SHORT_PIECE = 20, 8
_PARTS, _SAMPLES = 4, 8
_BESIDE = 5
"""A line is darker than the paper so many pixels to either side of it."""
_FAINTEST = 0.035
_WIDE_REACH, _NARROW_REACH = 3.0, 1.25


@dataclass(frozen=True)
class Frames:
    """The sides of a page's boxes in short pieces. Boxes that share a side share its pieces."""

    starts: Points
    ends: Points
    of_box: tuple[list[int], ...]

    @property
    def middles(self) -> Points:
        return (self.starts + self.ends) / 2

    @property
    def normals(self) -> Points:
        return np.where(self.starts == self.ends, 1.0, 0.0)


@lru_cache(maxsize=64)
def frames_of(design: Panel) -> Frames:
    pieces: dict[tuple[float, ...], int] = {}
    of_box: list[list[int]] = []
    for box in design.boxes:
        of_box.append([])
        for start, end in corners_of(box)[[(0, 1), (3, 2), (0, 3), (1, 2)], :]:
            cuts = np.linspace(start, end, 1 + ceil((end - start).max() / _LONGEST_PIECE)).round(2)
            of_box[-1] += [
                pieces.setdefault(tuple(ends), len(pieces)) for ends in np.hstack([cuts[:-1], cuts[1:]])
            ]
    table = np.array(list(pieces))
    return Frames(table[:, :2], table[:, 2:], tuple(of_box))


@dataclass(frozen=True)
class FrameFit:
    warp: Warp
    frames: Frames
    misses: Points
    """For each piece, how far from its place the nearest line is; NaN if there is none."""

    @property
    def in_place(self) -> NDArray[np.bool_]:
        return np.abs(self.misses) < TOLERANCE

    @property
    def out_of_place(self) -> NDArray[np.bool_]:
        return np.abs(self.misses) >= TOLERANCE

    def proves(self, box: int) -> bool:
        """Whether the box's frame fixes it both across and down."""
        pieces = self.frames.of_box[box]
        normals = self.frames.normals[pieces]
        return bool((self.in_place[pieces] @ normals >= 0.4 * normals.sum(axis=0)).all())


def frames_under(picture: Grey, design: Panel, warp: Warp) -> FrameFit:
    frames = frames_of(design)
    return FrameFit(warp, frames, _offsets(picture, frames, warp, warp.shifts(frames.middles), _NARROW_REACH))


def fit_by_frames(picture: Grey, design: Panel, marks: MarkFit) -> FrameFit:
    """The search is wide until the fit is still. Tick boxes are too close together for that, and wait."""
    frames, warp = frames_of(design), marks.warp
    middles, normals = frames.middles, frames.normals
    is_short = (frames.ends - frames.starts).max(axis=1) < _SHORT_PIECE
    mark_places, mark_shifts = marks.measured(1)
    moved = np.inf
    for rounds_left in (3, 2, 1, 0):
        is_last = moved < _NARROW_REACH / 2 or not rounds_left
        before = warp.shifts(middles)
        offsets = _offsets(picture, frames, warp, before, _NARROW_REACH if is_last else _WIDE_REACH)
        offsets[is_short & (not is_last)] = np.nan
        shifts = np.where(normals, before + offsets[:, None], np.nan)
        warp = warp.bent_to(np.vstack([mark_places, middles]), np.vstack([mark_shifts, shifts]))
        change = ((warp.shifts(middles) - before) * normals).sum(axis=1)
        moved = np.abs(change).max()
        if is_last:
            break
    return FrameFit(warp, frames, offsets - change)


def _offsets(picture: Grey, frames: Frames, warp: Warp, shifts: Points, reach: float) -> Points:
    """From each piece to the nearest clear line that runs along three quarters of it; NaN if none does."""
    steps = np.arange(-round(reach * PX_PER_MM) - _BESIDE, round(reach * PX_PER_MM) + _BESIDE + 1) / PX_PER_MM
    tones = _tones(picture, frames, warp, shifts, steps)
    paper = np.minimum(tones[..., : -2 * _BESIDE], tones[..., 2 * _BESIDE :])
    ridges = 1 - (tones[..., _BESIDE:-_BESIDE] + 1) / (paper + 1)
    # A line may slant by a pixel from part to part.
    nearby = np.maximum(np.maximum(ridges[..., :-2], ridges[..., 2:]), ridges[..., 1:-1])
    strength = np.sort(nearby, axis=1)[:, 1]  # That of the second weakest part.
    mean = np.minimum(ridges, strength.max(axis=1)[:, None, None] * 1.5).mean(axis=1)
    strength *= (mean[:, 1:-1] >= mean[:, :-2]) & (mean[:, 1:-1] >= mean[:, 2:])
    is_clear = strength > max(_FAINTEST, 0.5 * np.median(strength.max(axis=1)))
    offsets = steps[_BESIDE + 1 : -_BESIDE - 1]
    nearest = np.where(is_clear, np.abs(offsets), np.inf).argmin(axis=1)
    return np.where(is_clear.any(axis=1), offsets[nearest], np.nan)


def _tones(picture: Grey, frames: Frames, warp: Warp, shifts: Points, steps: Points) -> Points:
    """For each piece, each part of it and each step across it, the mean grey."""
    middles = frames.middles + shifts
    starts, ends = (warp.pixels(each) for each in (frames.starts, frames.ends))
    across = through(warp.perspective, middles + frames.normals) - through(warp.perspective, middles)
    along = np.linspace(starts, ends, _PARTS * _SAMPLES + 4, axis=1, dtype=np.float32)[:, 2:-2]
    sideways = (across[:, :, None] * steps).astype(np.float32)
    xs, ys = ((along[:, :, k, None] + sideways[:, None, k]).reshape(len(starts), -1) for k in range(2))
    samples = cv2.remap(picture, xs, ys, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)
    sums = samples.reshape(len(starts), _PARTS, _SAMPLES, -1).sum(axis=2, dtype=np.uint16)
    return np.asarray(sums / _SAMPLES)
