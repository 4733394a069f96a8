"""The way that a train takes from one place to another, without reversing."""

import heapq
import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import shapely

from ..geometry import Path
from ..geometry.tolerance import JOINED
from ..network.graph import Passage, Port
from ..units import FitError
from .analysis import Analysis
from .lines import all_lines


class Spot(NamedTuple):
    track: str
    station: float


class Route(NamedTuple):
    passages: Sequence[Passage]  # the first and last are cut to the route's ends

    @property
    def path(self) -> Path:
        return Path(part for passage in self.passages for part in passage.path.segments)

    @property
    def length(self) -> float:
        return sum(passage.path.length for passage in self.passages)

    @property
    def settings(self) -> list[tuple[str, str]]:
        return [setting for passage in self.passages for setting in passage.settings]


def cut(passage: Passage, first: float | None = None, last: float | None = None) -> Passage:
    """The part between two stations of its track."""
    a = 0.0 if first is None else passage.way * (first - passage.station)
    b = passage.path.length if last is None else passage.way * (last - passage.station)
    return passage._replace(path=passage.path.slice(a, max(a, b)), station=passage.station + passage.way * a)


def holds(passage: Passage, spot: Spot) -> bool:
    return (
        passage.track == spot.track and passage.span[0] - JOINED <= spot.station <= passage.span[1] + JOINED
    )


def leaving(analysis: Analysis, spot: Spot) -> Iterator[Passage]:
    """The passages from a place, either way, cut to begin there."""
    for passage in analysis.graph.passages:
        if holds(passage, spot):
            yield from (cut(way, spot.station) for way in (passage, passage.flipped()))


def spot_at(analysis: Analysis, point: complex) -> Spot:
    """On the track nearest to a point, which must lie within the clearance of it."""
    lines = [line for line in all_lines(analysis.network) if line.part.name in analysis.network.tracks]
    distances = shapely.distance([line.shape for line in lines], shapely.Point(point.real, point.imag))
    if not lines or distances.min() > 2 * analysis.rules.clearance:
        raise FitError("one of its ends is not on a track", where=point)
    track = analysis.network.tracks[lines[int(distances.argmin())].part.name]
    return Spot(track.name, track.station + track.path.project(point))


def shortest_route(analysis: Analysis, start: Spot, end: Spot) -> Route:
    order = itertools.count()
    queue: list[tuple[float, int, bool, list[Passage]]] = []

    def offer(run: float, before: list[Passage], way: Passage) -> None:
        arrives = holds(way, end)
        way = cut(way, None, end.station) if arrives else way
        heapq.heappush(queue, (run + way.path.length, next(order), arrives, [*before, way]))

    for way in leaving(analysis, start):
        offer(0.0, [], way)
    seen = set[Port]()
    while queue:
        run, _, arrived, passages = heapq.heappop(queue)
        if arrived:
            return Route([each for each in passages if each.path.length] or passages[:1])
        if passages[-1].end not in seen:
            seen.add(passages[-1].end)
            for way in analysis.graph.after(passages[-1]):
                offer(run, passages, way)
    where = analysis.network.tracks[end.track].pose(end.station).point
    raise FitError("no train can run from {} {:S} to {} {:S} without reversing", *start, *end, where=where)
