"""Segments end to end, measured by distance from the start."""

import bisect
import math
from collections.abc import Iterable, Iterator

from .pose import Pose, wrap
from .segments import Arc, Segment, segment, sharpness
from .tolerance import FLAT, NEGLIGIBLE, PARALLEL


def _continues(first: Arc, second: Arc) -> bool:
    return (
        abs(first.k - second.k) < FLAT / 1000
        and abs(first.end.point - second.start.point) < 10 * NEGLIGIBLE
        and abs(wrap(first.end.heading - second.start.heading)) * second.length < NEGLIGIBLE / 10
        and abs(wrap(first.end.heading - second.start.heading)) < PARALLEL
    )


class Path:
    """Beyond either end a path goes on at that end's curvature, so a misfit can be measured."""

    __slots__ = ("length", "segments", "starts")

    def __init__(self, segments: Iterable[Segment]) -> None:
        given = tuple(segments)
        self.starts: list[float]
        self.length: float
        self.segments: tuple[Segment, ...]
        if len(given) == 1 and given[0].length > NEGLIGIBLE:  # the usual case, and solvers make thousands
            self.segments, self.starts, self.length = given, [0.0], given[0].length
            return
        self.segments = tuple([part for part in given if part.length > NEGLIGIBLE]) or (
            Arc(given[0].start, 0.0),
        )
        self.starts, self.length = [], 0.0
        for part in self.segments:
            self.starts.append(self.length)
            self.length += part.length

    @classmethod
    def chain(cls, start: Pose, pieces: Iterable[tuple[float, ...]]) -> "Path":
        """From (length), (length, curvature) or (length, curvature at start, at end) in turn."""
        parts: list[Segment] = [Arc(start, 0.0)]
        for piece in pieces:
            parts.append(segment(parts[-1].end, *piece))
        return cls(parts)

    @classmethod
    def join(cls, *paths: "Path") -> "Path":
        """The paths in turn, with straights or curves that continue each other made one."""
        parts: list[Segment] = []
        for part in (part for path in paths for part in path.segments if part.length):
            if (
                parts
                and isinstance(last := parts[-1], Arc)
                and isinstance(part, Arc)
                and _continues(last, part)
            ):
                parts[-1] = Arc(last.start, last.length + part.length, last.k)
            else:
                parts.append(part)
        return cls(parts or paths[0].segments)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Path) and self.segments == other.segments

    def __hash__(self) -> int:
        return hash(self.segments)

    def __iter__(self) -> Iterator[tuple[float, Segment]]:
        """Each segment with the distance at which it starts."""
        return zip(self.starts, self.segments, strict=True)

    @property
    def start(self) -> Pose:
        return self.segments[0].start

    @property
    def end(self) -> Pose:
        return self.segments[-1].end

    @property
    def least_radius(self) -> float:
        sharpest = max(map(sharpness, self.segments))
        return 1 / sharpest if sharpest else math.inf

    def under(self, s: float) -> tuple[Segment, float]:
        """The segment at that distance, and how far along it that is."""
        if s < 0:
            return Arc(self.start, 0.0, self.segments[0].curvature(0)), s
        if s > self.length:
            last = self.segments[-1]
            return Arc(last.end, 0.0, last.curvature(last.length)), s - self.length
        index = bisect.bisect_right(self.starts, s) - 1
        return self.segments[index], s - self.starts[index]

    def pose(self, s: float) -> Pose:
        part, along = self.under(s)
        return part.pose(along)

    def curvature(self, s: float) -> float:
        part, along = self.under(s)
        return part.curvature(along)

    def slice(self, a: float, b: float) -> "Path":
        """From a to b; it runs backward where b < a."""
        if b < a:
            return self.slice(b, a).reversed()
        first, along = self.under(a)
        if along >= 0 and along + b - a < first.length and b > a:
            return Path((first.slice(along, along + b - a),))
        parts: list[Segment] = [Arc(self.pose(a), max(min(b, 0) - a, 0.0), self.curvature(a))]
        for index in range(max(bisect.bisect_right(self.starts, a) - 1, 0), len(self.segments)):
            start, part = self.starts[index], self.segments[index]
            if start >= b:
                break
            low, high = max(a - start, 0.0), min(b - start, part.length)
            if high > low:
                parts.append(part if low == 0 and high == part.length else part.slice(low, high))
        if b > self.length:
            beyond = max(a, self.length)
            parts.append(Arc(self.pose(beyond), b - beyond, self.curvature(b)))
        return Path(parts)

    def reversed(self) -> "Path":
        return Path([part.reversed() for part in self.segments[::-1]])

    def offset(self, left: float) -> "Path":
        return Path(part.offset(left) for part in self.segments)

    def placed(self, frame: Pose, side: int = 1) -> "Path":
        return Path(part.placed(frame, side) for part in self.segments)

    def project(self, point: complex) -> float:
        """The distance along to the path's nearest point."""
        best, nearest = math.inf, 0.0
        for start, part in self:
            if abs(point - part.start.point) - part.length < best:
                along = part.project(point)
                if (distance := abs(part.pose(along).point - point)) < best:
                    best, nearest = distance, start + along
        return nearest

    def locate(self, point: complex, near: float | None = None) -> tuple[float, float]:
        """Distance along and offset to the left, square to the path, beyond its ends if need be."""
        s = self.project(point) if near is None else near
        for _ in range(30):
            part, along = self.under(s)
            if (
                isinstance(part, Arc)
                and not part.k
                and 0 <= (seen := part.start.local(point)).real <= part.length
            ):
                return s - along + seen.real, seen.imag
            pose = part.pose(along)
            step = Arc(pose, 0.0, part.curvature(along)).abreast(point)
            s += step
            if abs(step) < NEGLIGIBLE / 10:
                break
        return s, pose.local(point).imag

    def points(self, tolerance: float) -> list[complex]:
        """A polyline that strays at most `tolerance` from the path."""
        points = [self.start.point]
        for part in self.segments:
            if isinstance(part, Arc) and not part.k:
                points.append(part.start.at(part.length))
                continue
            count = max(1, math.ceil(part.length * math.sqrt(sharpness(part) / (8 * tolerance))))
            points += [part.pose(part.length * i / count).point for i in range(1, count + 1)]
        return points
