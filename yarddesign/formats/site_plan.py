"""A DXF site plan in meters, ready to be drawn under the layout and picked from."""

import functools
from collections import Counter
from collections.abc import Collection
from pathlib import Path
from typing import Any

import numpy as np

from ..drawing import Box, Drawing, Polyline
from ..geometry import Pose
from ..layout import Background
from ..records.files import naming, stamp
from ..units import is_imperial, to_meters
from .figures import Figure, Lettering, RawPlan

_CODES = {1: "in", 2: "ft", 4: "mm", 6: "m", 21: "us-ft"}


@functools.lru_cache(maxsize=4)
def _raw(path: Path, version: object) -> RawPlan:
    from .dxf_reading import read_dxf

    with naming(path):
        return read_dxf(path)


def raw_plan(path: Path) -> RawPlan:
    return _raw(path, stamp(path))


def assumed_units(raw: RawPlan, usual: str) -> tuple[str, str]:
    """The units to take, and why."""
    if not (said := _CODES.get(raw.units_code)):
        return usual, f"Its header gives no units that a site plan can have, so {usual} is assumed."
    if said in ("mm", "in") and raw.figures:
        points = np.array([figure.points[0] for figure in raw.figures])
        middle = complex(np.median(points.real), np.median(points.imag))
        if abs(middle) > 1e5 and np.median(np.abs(points - middle)) * to_meters(1, said) < 10:
            larger = "ft" if is_imperial(said) else "m"
            return (
                larger,
                f"Its header says {said}, but its coordinates look like a map's, so {larger} is assumed.",
            )
    return said, f"Its header says {said}."


class SitePlan:
    def __init__(self, raw: RawPlan, units: str) -> None:
        scale = to_meters(1, units)
        self.figures = [
            each._replace(points=[point * scale for point in each.points]) for each in raw.figures
        ]
        self.lettering = [
            Lettering(
                layer,
                color,
                text._replace(
                    pose=Pose(text.pose.point * scale, text.pose.heading), height=text.height * scale
                ),
            )
            for layer, color, text in raw.lettering
        ]
        self.lines = [figure.flat() for figure in self.figures]
        self.layers = Counter(each.layer for each in self.figures) + Counter(
            each.layer for each in self.lettering
        )
        self.boxes = np.array([Box.around(line) for line in self.lines], float).reshape(-1, 4)
        self._places = np.array([each.text.pose.point for each in self.lettering], complex)
        self._heights = np.array([each.text.height for each in self.lettering], float)

    def touching(self, box: Box, hidden: Collection[str]) -> list[int]:
        return [
            index for index in box.touching(self.boxes).tolist() if self.figures[index].layer not in hidden
        ]

    def texts(self, box: Box, hidden: Collection[str], least: float = 0.0) -> list[Lettering]:
        """Those in or near the box whose letters are at least that high."""
        seen: Any = self._places - box.center
        reach = 10 * self._heights
        near = (abs(seen.real) < box.size.real / 2 + reach) & (abs(seen.imag) < box.size.imag / 2 + reach)
        found = (self.lettering[index] for index in np.flatnonzero(near & (self._heights >= least)).tolist())
        return [each for each in found if each.layer not in hidden]

    def bounds(self, hidden: Collection[str]) -> Box | None:
        """Less the few strays that plans often have far from the rest."""
        boxes = self.boxes[[figure.layer not in hidden for figure in self.figures]]
        if not len(boxes):
            return None
        away = np.abs(boxes - np.median(boxes, axis=0)).max(axis=1)
        boxes = boxes[away <= 20 * np.quantile(away, 0.9)]
        return Box(*boxes[:, :2].min(axis=0).tolist(), *boxes[:, 2:].max(axis=0).tolist())

    def polyline(self, index: int) -> Polyline:
        line = self.lines[index]
        if len(line) == 1:
            line = [line[0] + 0.1 * arm for arm in (-1, 1, 0, -1j, 1j)]
        return Polyline("background", line, False, self.figures[index].filled)

    def drawing(self, box: Box, hidden: Collection[str]) -> Drawing:
        return [
            *map(self.polyline, self.touching(box, hidden)),
            *(each.text for each in self.texts(box, hidden)),
        ]

    def on_layer(self, layer: str) -> list[Figure]:
        return [figure for figure in self.figures if figure.layer.lower() == layer.lower()]


@functools.lru_cache(maxsize=4)
def _scaled(path: Path, version: object, units: str) -> SitePlan:
    return SitePlan(raw_plan(path), units)


def site_plan(background: Background) -> SitePlan:
    """A file that has changed is read again."""
    return _scaled(path := Path(background.file), stamp(path), background.units)
