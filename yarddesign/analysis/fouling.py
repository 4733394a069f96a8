"""Fouling points, and the stretches of track on which cars can stand clear of them."""

import itertools
import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..geometry import Arc, Path, Pose, wrap
from ..geometry.tolerance import JOINED, SOLVED
from ..network import LaidCrossing, LaidTrack, LaidTurnout, Network
from ..network.graph import Graph, Passage, Port

FARTHEST = 400  # clearances: tracks that have not parted by then are taken never to


class Zone(NamedTuple):
    """A stretch of one track, by its stations."""

    track: str
    low: float
    high: float

    @property
    def length(self) -> float:
        return self.high - self.low


class Fouling(NamedTuple):
    part: str
    owner: str
    pose: Pose | None  # heading away from the part; None where its tracks never part far enough
    zones: list[Zone]  # from the part up to it


def _line(passages: Iterable[Passage], length: float) -> tuple[list[Passage], Path]:
    """At least that much of a route, which goes straight on where track ends."""
    taken = []
    for passage in passages:
        taken.append(passage)
        if (length := length - passage.path.length) < 0:
            return taken, Path(part for each in taken for part in each.path.segments)
    parts = [part for each in taken for part in each.path.segments]
    return taken, Path([*parts, Arc(parts[-1].end, length)])


def _parting(
    first: Path, second: Path, side: int, half: float, s: float, limit: float
) -> tuple[float, float] | None:
    """How far along each path they are first `2 * half` apart; the second lies to `side` of the first."""
    short, long, u, stride = 0.0, math.inf, s, 10 * half
    for _ in range(60 + int(limit / stride)):
        pose = first.pose(s)
        u, left = second.locate(pose.at(0, side * half), u)
        if abs(missing := half + side * left) < SOLVED:
            return s, u
        short, long = (s, long) if missing > 0 else (short, s)
        slope = side * math.sin(second.pose(u).heading - pose.heading)
        ahead = s + (min(missing / slope, stride) if slope > 1e-6 else stride)
        ahead = ahead if short < ahead < long else (short + long) / 2
        s, u = ahead, u + ahead - s
        if s > limit:
            break
    return None


def _zones(passages: list[Passage], length: float) -> Iterator[Zone]:
    for passage in passages:
        if length > 0 and passage.track and passage.kind == "track":
            ends = passage.station, passage.station + passage.way * min(length, passage.path.length)
            yield Zone(passage.track, min(ends), max(ends))
        length -= passage.path.length


def _between(
    part: LaidTurnout | LaidCrossing,
    graph: Graph,
    ways: tuple[Passage, Passage],
    side: int,
    start: float,
    clearance: float,
) -> Fouling:
    for limit in (start + 15 * clearance, start + FARTHEST * clearance):
        (a, first), (b, second) = (_line(graph.straight_on(way), limit + 2 * clearance) for way in ways)
        if hit := _parting(first, second, side, clearance / 2, start, limit):
            pose = first.pose(hit[0])
            heading = pose.heading + wrap(second.pose(hit[1]).heading - pose.heading) / 2
            zones = [*_zones(a, hit[0]), *_zones(b, hit[1])]
            return Fouling(part.name, part.owner, Pose(pose.at(0, side * clearance / 2), heading), zones)
    return Fouling(part.name, part.owner, None, [*_zones(a, limit), *_zones(b, limit)])


def turnout_fouling(turnout: LaidTurnout, graph: Graph, clearance: float) -> Fouling:
    ways = graph.at(Port(turnout.group or turnout.name, "toe"))
    if turnout.host is None:
        through, branch = ways[1], ways[0]
    else:
        through, branch = ways[0], next(way for way in ways if (turnout.name, "reverse") in way.settings)
    return _between(turnout, graph, (through, branch), turnout.hand, branch.path.length, clearance)


def crossing_foulings(crossing: LaidCrossing, graph: Graph, clearance: float) -> Iterator[Fouling]:
    """One in each acute angle."""
    if len(crossing.spans) < 2:
        return
    a, b = (graph.at(Port(crossing.name, f"{letter}1"))[0] for letter in "ab")
    turn = wrap(b.path.pose(b.path.length / 2).heading - a.path.pose(a.path.length / 2).heading)
    if abs(turn) > math.pi / 2:
        b, turn = b.flipped(), wrap(turn + math.pi)
    for ways in ((a.flipped(), b.flipped()), (a, b)):
        yield _between(crossing, graph, ways, 1 if turn > 0 else -1, a.path.length, clearance)


def clear_stretches(track: LaidTrack, network: Network, barred: Iterable[Zone]) -> list[Zone]:
    """What is left of a track outside its turnouts and crossings and those zones."""
    spans = [(zone.low, zone.high) for zone in barred]
    for low, high, _, part in network.in_track.get(track.name, ()):
        if isinstance(part, LaidTurnout):  # cars may stand right up to the point of switch
            shift = part.design.switch_x
            low, high = (low + shift, high) if part.facing > 0 else (low, high - shift)
        spans.append((low, high))
    clear, reached = [], track.station
    for low, high in itertools.chain(sorted(spans), [(track.end_station, math.inf)]):
        if low - reached > JOINED:
            clear.append(Zone(track.name, reached, low))
        reached = max(reached, high)
    return clear
