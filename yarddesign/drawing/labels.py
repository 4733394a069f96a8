"""Room for labels: upright, clear of each other and, where they can be, of the track."""

import math
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
import shapely

from ..geometry import Pose, wrap
from ..progress import tracked
from .primitives import Box, Label, Text

_RANK = {
    "problems": 0,
    "notes": 1,
    "dimensions": 1,
    "names": 2,
    "capacity": 2.5,
    "curves": 3,
    "points": 4,
    "stations": 5,
    "survey": 6,
}
SMALL_LAYERS = ("points", "stations", "curves", "capacity", "survey")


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


def _cells(center: complex, direction: complex, width: float, size: float) -> set[tuple[int, int]]:
    """Those of a unit grid that a piece of lettering covers."""
    count, up = int(width) + 1, 0.6j * size * direction
    first = center - count / 2 * direction
    body = [
        z
        for i in range(count + 1)
        for middle in [first + i * direction]
        for z in (middle - up, middle, middle + up)
    ]
    return {(math.floor(z.real), math.floor(z.imag)) for z in body}


def place_labels(
    labels: Iterable[Label], height: float, lines: Obstacles | None = None, *, keep_all: bool = False,
    within: Box | None = None, fixed: Iterable[Text] = (),
) -> list[Text]:  # fmt: skip
    """The weightiest first. One that finds no room is left out or, with `keep_all`, set further off."""
    ordered = sorted(labels, key=lambda label: (_RANK.get(label.layer, 2), -label.extent))
    if keep_all:
        ordered = [label._replace(optional=False) for label in ordered]
    cell = 0.7 * height
    taken: set[tuple[int, int]] = set()
    for text in fixed:
        taken |= _cells(
            text.pose.point / cell,
            text.pose.direction,
            text_width(text.text) * text.height / cell,
            text.height / cell,
        )
    placed = []
    for label, spots in zip(
        tracked(ordered, "Placing labels"), _choices(ordered, height, lines), strict=True
    ):
        size, kept = _size(label, height), keep_all and label.layer not in SMALL_LAYERS
        width, direction = text_width(label.text) * size, label.pose.direction
        if kept:
            spots += _spots(label, size, range(1, 8))
        if within:
            inner, half = within.grown(-size), direction * width / 2
            spots = [spot for spot in spots if inner.holds(spot - half) and inner.holds(spot + half)]
        for spot in spots:
            center, forced = spot / cell, kept and spot is spots[-1]
            if (math.floor(center.real), math.floor(center.imag)) in taken and not forced:
                continue
            cells = _cells(center, direction, width / cell, size / cell)
            if forced or taken.isdisjoint(cells):
                taken |= cells
                pose = Pose(spot, upright(label.pose.heading))
                placed.append(Text(label.layer, label.text, pose, size, 0.5, label.data))
                break
    return placed
