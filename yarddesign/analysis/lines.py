"""Center lines as shapely geometry, to find what is near what. Coordinates never come from it."""

import weakref
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from ..geometry import Path
from ..network import LaidTrack, LaidTurnout, Network, Solved

SAG = 0.005  # how far the polylines may stray


class Line(NamedTuple):
    part: LaidTrack | LaidTurnout
    path: Path
    shape: Any


_known: weakref.WeakKeyDictionary[Solved, list[Line]] = weakref.WeakKeyDictionary()


def polyline(path: Path, sag: float = SAG) -> Any:
    return shapely.linestrings(np.array(path.points(sag)).view(float).reshape(-1, 2))


def lines_of(solved: Solved) -> list[Line]:
    """Its tracks, and the branches of its turnouts."""
    if solved not in _known:
        paths: list[tuple[LaidTrack | LaidTurnout, Path]] = [(track, track.path) for track in solved.tracks]
        paths += [(turnout, leg) for turnout in solved.turnouts for leg, _ in turnout.legs]
        _known[solved] = [Line(part, path, polyline(path)) for part, path in paths if path.length]
    return _known[solved]


def all_lines(network: Network) -> list[Line]:
    return [line for solved in network.parts() for line in lines_of(solved)]


def area(ring: Sequence[complex]) -> Any:
    """An outline that crosses itself counts with all its lobes."""
    shape = shapely.make_valid(shapely.Polygon([(point.real, point.imag) for point in ring]))
    shapely.prepare(shape)
    return shape


def fine_near(line: Line, edge: Any) -> Any:
    """Its polyline: a much finer one where the usual could lie on the wrong side of that edge."""
    return polyline(line.path, SAG / 50) if edge.dwithin(line.shape, SAG) else line.shape
