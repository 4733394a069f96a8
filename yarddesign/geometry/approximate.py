"""Curves made to pass through given places, for lines that come from other programs."""

import cmath
import itertools
import math
from collections.abc import Callable

from .path import Path
from .pose import ORIGIN, Pose, wrap
from .segments import Arc, Segment, Spiral, segment


def arc_between(start: complex, end: complex, turn: float) -> Arc:
    chord = end - start
    pose = Pose(start, cmath.phase(chord) - turn / 2)
    if abs(turn) < 1e-9:
        return Arc(pose, abs(chord))
    k = 2 * math.sin(turn / 2) / abs(chord)
    return Arc(pose, turn / k, k)


def clothoid_between(start: Pose, end: Pose) -> Segment:
    """The one that has both places and both headings (Bertolazzi and Frego's G1 fit)."""
    chord = end.point - start.point
    first, last = (wrap(pose.heading - cmath.phase(chord)) for pose in (start, end))

    def reach(bow: float) -> complex:
        return segment(Pose(0j, first), 1.0, last - first - bow, last - first + bow).end.point

    bow = 3 * (first + last)
    for _ in range(8):
        if abs(miss := reach(bow).imag) < 1e-14:
            break
        bow -= miss * 1e-6 / (reach(bow + 1e-6).imag - miss)
    length = abs(chord) / reach(bow).real
    return segment(start, length, (last - first - bow) / length, (last - first + bow) / length)


def clothoids_along(curve: Callable[[float], Pose], tolerance: float) -> tuple[list[Segment], float]:
    """As few clothoids as follow a curve given from 0 to 1, and how far they stray from it."""
    for count in (1, 2, 4, 8, 16):
        poses = [curve(index / count) for index in range(count + 1)]
        parts = [clothoid_between(a, b) for a, b in itertools.pairwise(poses)]
        path = Path(parts)
        strays = max(
            abs(path.locate(curve((i + 0.5) / 48).point, (i + 0.5) / 48 * path.length)[1]) for i in range(48)
        )
        if strays <= tolerance:
            break
    return parts, strays


def plain_segments(path: Path) -> list[Segment]:
    """Only lines, arcs and true clothoids: the curve beside a clothoid is not one, and becomes several."""

    def plain(part: Segment) -> list[Segment]:
        if isinstance(part, Spiral) and part.shift:
            return clothoids_along(lambda share: part.pose(share * part.length), 1e-4)[0]
        return [part]

    return [piece for part in path.segments for piece in plain(part)]


def onto_chord(curve: Callable[[float], Pose], start: complex, end: complex) -> Callable[[float], Pose]:
    """A curve that begins at the origin, turned and scaled to run from `start` to `end`."""
    factor = (end - start) / curve(1.0).point
    return lambda share: Pose(
        start + (pose := curve(share)).point * factor, pose.heading + cmath.phase(factor)
    )


def transition(length: float, k0: float, k1: float, law: Callable[[float], float]) -> Callable[[float], Pose]:
    """From the origin, with a curvature that goes from k0 to k1 as `law` goes from 0 to 1."""
    count = 192
    ks = [k0 + (k1 - k0) * law(index / count) for index in range(count + 1)]
    path = Path.chain(ORIGIN, [(length / count, a, b) for a, b in itertools.pairwise(ks)])
    return lambda share: path.pose(share * length)
