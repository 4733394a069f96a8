"""Where new track may lie: exactly, and as a raster in the host's stations and offsets."""

from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from ..analysis import Analysis
from ..analysis.lines import SAG, all_lines, area, fine_near, lines_of
from ..analysis.spacing_rules import obstacle_rule
from ..geometry.tolerance import HAIR
from ..network import LaidTrack, Solved
from .brief import Brief

COLUMNS = 1500  # along the host, at most
ROWS = 10  # to each track spacing


class Ground:
    def __init__(self, analysis: Analysis, host: LaidTrack, brief: Brief) -> None:
        self.host, self.spacing, self._straight, use = host, brief.spacing, brief.straight, brief.use
        site, rules = analysis.layout.site, analysis.rules
        margin = rule.least if (rule := rules.find("site", use)) else 0.0
        self.site: Any = area(site.boundary).buffer(SAG / 50 - margin) if site and site.boundary else None
        self._edge = None if self.site is None else self.site.boundary
        keep = obstacle_rule(analysis)[1]
        self.barred: list[tuple[str, Any, float]] = [
            (f"obstacle {number}", area(ring), keep)
            for number, ring in enumerate(site.obstacles if site else (), 1)
        ]
        for line in all_lines(analysis.network):
            if isinstance(other := line.part, LaidTrack) and other is not host and not self._continues(other):
                needs = [rule.least for each in (use, other.use) if (rule := rules.find("centers", each))]
                self.barred.append((other.name, line.shape, max(needs, default=rules.clearance) - HAIR - SAG))
        self._tree = shapely.STRtree([shape for _, shape, _ in self.barred])
        count = min(COLUMNS, max(int(host.path.length / analysis.layout.gauge * 2), 2))
        self.stations = np.linspace(host.station, host.end_station, count + 1)
        self.step = host.path.length / count
        poses = [host.pose(station) for station in self.stations.tolist()]
        self._points = np.array([pose.point for pose in poses])
        self._normals = np.array([pose.direction * 1j for pose in poses])
        self._curvatures = np.array([host.path.curvature(s - host.station) for s in self.stations.tolist()])
        self.unclaimed = np.ones(count + 1, bool)
        for claim in analysis.network.claims(host.name):
            self.unclaimed &= (self.stations < claim.low) | (self.stations > claim.high)
        self._rasters: dict[int, NDArray[np.bool_]] = {}

    def _continues(self, other: LaidTrack) -> bool:
        ends = self.host.path.start, self.host.path.end
        return any(abs(a.point - b.point) < 0.01 for a in ends for b in (other.path.start, other.path.end))

    def raster(self, side: int, tracks: int) -> NDArray[np.bool_]:
        """Whether a center line may lie at each row of offset and column of station."""
        if side not in self._rasters:
            offsets = side * np.arange(tracks * ROWS + 1)[:, None] * self.spacing / ROWS
            points = self._points + offsets * self._normals
            free = offsets * self._curvatures < 0.7
            if self.site is not None:
                shapely.prepare(self.site)
                free &= shapely.contains_xy(self.site, points.real, points.imag)
            reach = shapely.box(points.real.min(), points.imag.min(), points.real.max(), points.imag.max())
            zones = [shape.buffer(keep, 4) for _, shape, keep in self.barred if reach.dwithin(shape, keep)]
            if zones:
                shapely.prepare(zone := shapely.union_all(zones))
                free &= ~shapely.contains_xy(zone, points.real, points.imag)
            free[0] = self.unclaimed
            self._rasters[side] = free & (self._curvatures == 0) if self._straight else free
        return self._rasters[side]

    def stretch(self, side: int) -> float:
        """How a length at each meter of offset compares with the host's, on average."""
        return -side * float(self._curvatures.mean())

    def hindrance(self, solved: Solved) -> str:
        """What the element runs into, if anything."""
        shapes = [line.shape for line in lines_of(solved)]
        if self.site is not None and not all(
            self.site.covers(fine_near(line, self._edge)) for line in lines_of(solved)
        ):
            return "the site boundary"
        if self.barred:
            reach = max(keep for _, _, keep in self.barred) + SAG
            for i, j in sorted(self._tree.query(shapes, "dwithin", reach).T.tolist()):
                name, shape, keep = self.barred[j]
                curved = len(shapes[i].coords) > 2  # a polyline may stray from its curve
                if shapes[i].distance(shape) < keep + SAG * curved * name.startswith("obstacle"):
                    return str(name)
        return ""
