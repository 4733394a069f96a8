"""How fast each curve and turnout can be run."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from ..geometry.segments import sharpness
from ..layout import Cant
from ..lazy import lazy
from ..network import LaidTrack, LaidTurnout
from ..network.points import curves
from ..units.measures import GRAVITY
from .analysis import Analysis

RAIL_CENTERS = 1500 / 1435  # of the gauge: the width that cant is measured over


class Limit(NamedTuple):
    part: str
    owner: str
    what: str
    track: str | None
    span: tuple[float, float]
    radius: float
    cant: float  # negative where it leans the wrong way
    speed: float
    where: complex


class Speeds:
    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis

    def speed(self, radius: float, cant: float) -> float:
        lean = max(cant + self.analysis.rules.deficiency, 0.0) / (RAIL_CENTERS * self.analysis.layout.gauge)
        return math.sqrt(GRAVITY * radius * lean)

    @lazy
    def _cants(self) -> dict[str, list[Cant]]:
        found: dict[str, list[Cant]] = {}
        for remark in (remark for solved in self.analysis.network.parts() for remark in solved.remarks):
            if isinstance(remark, Cant):
                found.setdefault(remark.on, []).append(remark)
        return found

    def curves(self, track: LaidTrack) -> Iterator[Limit]:
        path = track.path
        for first, last in curves(path):
            low = track.station + path.starts[first]
            high = track.station + path.starts[last] + path.segments[last].length
            cant = next((c.height for c in self._cants.get(track.name, ()) if low <= c.at <= high), 0.0)
            if k := max(map(sharpness, path.segments[first : last + 1])):
                where = track.pose((low + high) / 2).point
                yield Limit(
                    track.name,
                    track.owner,
                    "curve",
                    track.name,
                    (low, high),
                    1 / k,
                    cant,
                    self.speed(1 / k, cant),
                    where,
                )

    def branch(self, turnout: LaidTurnout) -> Limit:
        """By its lead curve as laid, with the host's cant, and no faster than its type allows."""
        cant, host = 0.0, self.analysis.network.tracks.get(turnout.host or "")
        for limit in self.curves(host) if host and host.name in self._cants else ():
            if host and limit.span[0] <= (middle := sum(turnout.span) / 2) <= limit.span[1]:
                k = turnout.facing * host.path.curvature(middle - host.station)
                full = min(abs(k) * limit.radius, 1.0)  # less on a spiral
                cant = math.copysign(limit.cant * full, k * turnout.curvature)
        radius = 1 / max(abs(turnout.curvature), 1e-9)
        speed = min(self.speed(radius, cant), (turnout.design.type.speed_kmh or math.inf) / 3.6)
        return Limit(
            turnout.name, turnout.owner, "branch", turnout.host, turnout.span, radius, cant, speed, turnout.pi
        )

    def limits(self) -> Iterator[Limit]:
        for solved in self.analysis.network.parts():
            yield from (limit for track in solved.tracks for limit in self.curves(track))
            yield from map(self.branch, solved.turnouts)
            for crossing in (crossing for crossing in solved.crossings if crossing.slips):
                radius = min(slip.least_radius for slip in crossing.slips)
                low, high, track = crossing.spans[0]
                yield Limit(
                    crossing.name,
                    crossing.owner,
                    "slip",
                    track,
                    (low, high),
                    radius,
                    0.0,
                    self.speed(radius, 0.0),
                    crossing.point,
                )
