"""The ground that a vehicle covers along a route."""

import cmath
import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import shapely

from ..geometry import Path, Pose
from ..layout import Sweep
from ..network import Problem
from ..units import FitError, Phrase
from .analysis import Analysis
from .lines import area, lines_of, polyline
from .routes import Route, shortest_route, spot_at

STEP = 1 / 30  # of the truck centers, between the places tried on a curve


class Clearance(NamedTuple):
    to: str
    gap: float  # negative where they overlap
    where: complex


class Swept(NamedTuple):
    route: Route
    shape: Any
    clearances: list[Clearance]


def _body(path: Path, s: float, trucks: float) -> Pose:
    """The middle of a vehicle whose truck pivots stand on the path either side of s."""
    half = trucks / 2
    for _ in range(3):
        rear, front = path.pose(s - half).point, path.pose(s + half).point
        half *= trucks / abs(front - rear)
    return Pose((rear + front) / 2, cmath.phase(front - rear))


def envelope(path: Path, vehicle: Sweep) -> Any:
    """With the vehicle wholly on the path."""
    first = min(vehicle.length, path.length) / 2
    last, trucks = path.length - first, vehicle.truck_centers
    places = {first, last}
    for start, part in path:  # on a long straight, only its ends matter
        low, high = start - trucks, start + (part.length if part.kind != "straight" else 0) + trucks
        count = math.ceil((high - low) / (STEP * trucks))
        places.update(s for s in np.linspace(low, high, count + 1).tolist() if first < s < last)
    bodies = [_body(path, s, trucks) for s in sorted(places)]
    middles, ways = np.array([b.point for b in bodies]), np.array([b.direction for b in bodies])
    half = vehicle.width / 2
    pieces = [
        area([body.at(x * vehicle.length / 2, y * half) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))])
        for body in (bodies[0], bodies[-1])
    ]
    # Each cross-section of the body leaves a ribbon; the ends' and the middle's are the outermost.
    for along in np.linspace(-0.5, 0.5, 9) * vehicle.length if len(bodies) > 1 else ():
        left, right = (middles + ways * complex(along, side * half) for side in (1, -1))
        pieces.append(area([*left.tolist(), *right[::-1].tolist()]))
    return shapely.union_all(pieces)


def _clearance(name: str, shape: Any, other: Any) -> Clearance:
    if (overlap := shape.intersection(other)).area > 1e-9:
        radius = shapely.maximum_inscribed_circle(overlap, 1e-4)
        return Clearance(name, -2 * radius.length, complex(*radius.coords[0]))
    line = shapely.shortest_line(shape, other)
    return Clearance(name, line.length, complex(*line.centroid.coords[0]))


def swept(analysis: Analysis, sweep: Sweep) -> Swept:
    """Against obstacles, and against like vehicles standing wherever other tracks are clear."""
    route = shortest_route(analysis, spot_at(analysis, sweep.from_), spot_at(analysis, sweep.to))
    if route.length < sweep.length:
        raise FitError("its route of {:L} is shorter than the vehicle", route.length, where=sweep.from_)
    shape, center, reach = envelope(route.path, sweep), polyline(route.path), sweep.width + sweep.margin
    obstacles = analysis.layout.site.obstacles if analysis.layout.site else ()
    others = [(f"obstacle {number}", area(ring)) for number, ring in enumerate(obstacles, 1)]
    for line in (line for solved in analysis.network.parts() for line in lines_of(solved)):
        if line.part.name in analysis.clear and shape.dwithin(line.shape, reach):
            track = analysis.network.tracks[line.part.name]
            for zone in analysis.clear[track.name]:
                stretch = track.path.slice(zone.low - track.station, zone.high - track.station)
                if zone.length >= sweep.length and center.distance(polyline(stretch)) > analysis.layout.gauge:
                    others.append((f"cars on {track.name}", envelope(stretch, sweep)))
    found = [_clearance(name, shape, other) for name, other in others if shape.dwithin(other, reach)]
    return Swept(route, shape, sorted(found, key=lambda each: each.gap))


def _problems(sweep: Sweep, result: Swept) -> Iterator[Problem]:
    name = sweep.name
    for to, gap, where in result.clearances:
        if gap < sweep.margin - 1e-4:
            how = Phrase("strikes {} by {:L}", to, -gap) if gap < 0 else Phrase("clears {} by {:L}", to, gap)
            phrase = Phrase("the vehicle {}; its margin is {:L}", how, sweep.margin)
            yield Problem(
                "sweep",
                "error",
                name,
                phrase,
                where,
                None,
                (name, to),
                gap,
                sweep.margin,
                source="The vehicle's outline",
            )


def sweeps_of(analysis: Analysis) -> tuple[dict[str, Swept], list[Problem]]:
    sweeps, problems = {}, list[Problem]()
    for name, element in analysis.layout.elements.items():
        if isinstance(element, Sweep):
            try:
                sweeps[name] = swept(analysis, element)
                problems += _problems(element, sweeps[name])
            except FitError as error:
                problems.append(Problem("sweep", "error", name, error.phrase, error.where))
    return sweeps, problems
