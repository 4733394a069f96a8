"""The way that a train takes from one place to another, without reversing."""

import heapq
import itertools
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import shapely

from ..geometry import Path
from ..geometry.tolerance import JOINED
from ..layout import Facility, Signal
from ..network.graph import Passage, Port
from ..network.tracks import require_on
from ..units import FitError, InputError, nearest, parse_length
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
    for passage in analysis.along.get(spot.track, ()):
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


def spot_named(analysis: Analysis, text: str, *, end: bool = False) -> Spot:
    """A signal, facility or turnout; a track's start or end; or a track and a station on it."""
    network, text = analysis.network, text.strip()
    element, turnout = network.layout.elements.get(text), network.turnouts.get(text)
    if turnout and turnout.host:
        return Spot(turnout.host, turnout.at)
    if isinstance(element, Signal | Facility) and not network.solved[text].failure:
        return Spot(element.on, element.at)
    name, _, label = (
        text.rpartition(".") if text.endswith((".start", ".end")) else (text, "", "end" if end else "start")
    )
    if track := network.tracks.get(name):
        return Spot(name, track.end_station if label == "end" else track.station)
    name, _, station = text.rpartition(" ")
    if name not in network.tracks:
        raise InputError(
            f'there is no place "{text}'
            f'"{nearest(text, [*network.tracks, *network.turnouts, *network.layout.elements])}'
        )
    if re.fullmatch(r"-?[\d.,]+", station):  # it would move when the units were changed
        raise InputError(f'"{text}": write the station with a plus, as in 1+50 or 0+150, or with its unit')
    require_on(network.tracks[name], at := parse_length(station, network.layout.units), text)
    return Spot(name, at)
