"""Room for labels: upright, clear of each other and, where they can be, of the track."""

import math
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
import shapely

from ..geometry import Pose, wrap
from ..progress import tracked
from .primitives import Label, Text

_RANK = {
    "problems": 0,
    "notes": 1,
    "dimensions": 1,
    "names": 2,
    "capacity": 2.5,
    "curves": 3,
    "points": 4,
    "stations": 5,
}
SMALL_LAYERS = ("points", "stations", "curves", "capacity")


def text_width(text: str) -> float:
    """In heights of a capital; on the generous side for a sans-serif face."""
    if text.isascii():
        return 0.86 * len(text)
    return sum(1.45 if unicodedata.east_asian_width(letter) in "WF" else 0.86 for letter in text)


def upright(heading: float) -> float:
    """The same line, turned so that text on it reads from below or from the right."""
    heading = wrap(heading)
    return heading if -math.pi / 2 + 1e-6 < heading <= math.pi / 2 + 1e-6 else wrap(heading + math.pi)


def line_string(points: Sequence[complex]) -> Any:
    return shapely.linestrings(np.array([*points, *points[: len(points) == 1]]).view(float).reshape(-1, 2))


class Obstacles:
    """Lines that lettering should keep `margin` away from."""

    def __init__(self, lines: Sequence[Any], margin: float) -> None:
        self.tree, self.margin = shapely.STRtree(list(lines)), margin

    def near(self, pairs: Sequence[tuple[complex, complex]], distance: float) -> set[int]:
        """Indexes of the straight lines that come within that distance of an obstacle."""
        lines: Any = shapely.linestrings(np.array(pairs).view(float).reshape(-1, 2, 2))
        return set(self.tree.query(lines, "dwithin", distance)[0].tolist())


def _size(label: Label, height: float) -> float:
    return height * (0.85 if label.layer in SMALL_LAYERS else 1)


def _spots(label: Label, height: float, rows: range) -> Iterator[complex]:
    step = max((text_width(label.text) + 1) * height, label.slide / 4)
    slides = [0.0] + [
        sign * i * step for i in range(1, min(int(label.slide / step), 3) + 1) for sign in (1, -1)
    ]
    for row in rows:
        for along in slides:
            for side in (label.side, -label.side) if label.side else (0,):
                yield label.pose.at(along, (side or 1) * row * 1.9 * height + side * (label.gap + height))


def _choices(labels: Sequence[Label], height: float, lines: Obstacles | None) -> list[list[complex]]:
    """Each label's spots, those clear of the lines first. Small lettering takes no others."""
    spots = [list(_spots(label, _size(label, height), range(1))) for label in labels]
    if not lines or not labels:
        return spots
    axes, stems = [], []
    for label, own in zip(labels, spots, strict=True):
        direction = label.pose.direction
        half = direction * text_width(label.text) * _size(label, height) / 2
        for spot in own:
            axes.append((spot - half, spot + half))
            # A label beyond another track would seem to be that track's.
            across = ((spot - label.pose.point) / direction).imag
            stems.append((spot, spot - direction * 1j * math.copysign(abs(across) - label.gap, across)))
    hit = lines.near(axes, lines.margin + 0.47 * height) | lines.near(stems, 0.0)
    choices, first = [], 0
    for label, own in zip(labels, spots, strict=True):
        clear = [spot for index, spot in enumerate(own, first) if index not in hit]
        choices.append(clear if label.layer in SMALL_LAYERS or label.optional else clear + own)
        first += len(own)
    return choices


def place_labels(
    labels: Iterable[Label], height: float, lines: Obstacles | None = None, *, keep_all: bool = False
) -> list[Text]:
    """The weightiest first. One that finds no room is left out or, with `keep_all`, set further off."""
    ordered = sorted(labels, key=lambda label: (_RANK.get(label.layer, 2), -label.extent))
    if keep_all:
        ordered = [label._replace(optional=False) for label in ordered]
    cell = 0.7 * height
    taken: set[tuple[int, int]] = set()
    placed = []
    for label, spots in zip(
        tracked(ordered, "Placing labels"), _choices(ordered, height, lines), strict=True
    ):
        size, kept = _size(label, height), keep_all and label.layer not in SMALL_LAYERS
        if kept:
            spots += _spots(label, size, range(1, 8))
        count, direction = int(text_width(label.text) * size / cell) + 1, label.pose.direction
        across = (-0.6 * size / cell, 0.0, 0.6 * size / cell)
        for spot in spots:
            center = spot / cell
            if (math.floor(center.real), math.floor(center.imag)) in taken and not (
                kept and spot is spots[-1]
            ):
                continue
            body = (center + complex(i - count / 2, y) * direction for i in range(count + 1) for y in across)
            cells = {(math.floor(z.real), math.floor(z.imag)) for z in body}
            if taken.isdisjoint(cells) or (kept and spot is spots[-1]):
                taken |= cells
                placed.append(Text(label.layer, label.text, Pose(spot, upright(label.pose.heading)), size))
                break
    return placed
