"""A place with a direction."""

import math
from cmath import rect
from typing import NamedTuple


def wrap(angle: float) -> float:
    """The same angle between -π and π."""
    return math.remainder(angle, math.tau)


def heading_of(bearing: float) -> float:
    return math.pi / 2 - bearing


def bearing_of(heading: float) -> float:
    return (math.pi / 2 - heading) % math.tau


class Pose(NamedTuple):
    point: complex
    heading: float

    @property
    def direction(self) -> complex:
        return rect(1, self.heading)

    def at(self, along: float, left: float = 0.0) -> complex:
        return self.point + complex(along, left) * rect(1, self.heading)

    def local(self, point: complex) -> complex:
        """`point` as along + left·j."""
        return (point - self.point) * rect(1, -self.heading)

    def flipped(self) -> "Pose":
        return Pose(self.point, self.heading + math.pi)

    def place(self, pose: "Pose", side: int = 1) -> "Pose":
        """`pose`, given relative to this one; side -1 mirrors it."""
        return Pose(self.at(pose.point.real, side * pose.point.imag), self.heading + side * pose.heading)

    def inverse(self, side: int = 1) -> "Pose":
        """The frame that undoes `place`."""
        origin = self.local(0j)
        return Pose(complex(origin.real, side * origin.imag), -side * self.heading)

    def meet(self, other: "Pose") -> tuple[float, float]:
        """How far along each the two lines cross. They must not be parallel."""
        sine = math.sin(other.heading - self.heading)
        return other.local(self.point).imag / sine, -self.local(other.point).imag / sine


ORIGIN = Pose(0j, 0.0)
