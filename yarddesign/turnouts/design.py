"""A solved turnout: left hand, off a straight that runs along +x from its point of switch."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from ..geometry import Pose
from .types import TurnoutType


class Step(NamedTuple):
    """One line of the working."""

    quantity: str
    formula: str
    value: float
    kind: str = "length"


class Marks(NamedTuple):
    """Distances along the branch's center line, abreast of each place."""

    switch: float
    switch_heel: float
    curve_start: float
    curve_end: float
    toe: float
    frog: float
    end: float


LEAD_CURVE = 3  # index in Design.pieces


@dataclass(frozen=True, eq=False)
class Design:
    type: TurnoutType
    gauge: float
    vertex: Pose  # where the branch's center line leaves the main's
    # (length, curvature) of the center line up to each of the Marks in turn
    pieces: tuple[tuple[float, float], ...]
    # Bending keeps the frog angle between the two routes where they are twice this far apart.
    reach: float
    switch_angle: float
    switch_length: float  # 0 where the type has no switch of its own
    frog_x: float
    pi_x: float
    length: float
    working: tuple[Step, ...]

    @property
    def frog_angle(self) -> float:
        return self.type.angle

    @property
    def radius(self) -> float:
        return 1 / self.pieces[LEAD_CURVE][1]

    @property
    def switch_x(self) -> float:
        return self.type.start_to_switch

    @property
    def theoretical_lead(self) -> float:
        return self.frog_x - self.switch_x

    @property
    def bluntness(self) -> float:
        """From the theoretical frog point back to the actual one."""
        return self.type.number * self.type.frog_point

    @property
    def lead(self) -> float:
        return self.theoretical_lead + self.bluntness

    @property
    def switch_to_pi(self) -> float:
        return self.pi_x - self.switch_x

    @property
    def pi_to_end(self) -> float:
        return self.length - self.pi_x

    @property
    def tangent_after_switch(self) -> float:
        return self.pieces[LEAD_CURVE - 1][0]

    @property
    def tangent_before_frog(self) -> float:
        return self.pieces[LEAD_CURVE + 1][0]

    @property
    def curved_closure(self) -> float | None:
        """Heel of switch to toe of frog. An outline does not say where those are."""
        outer_rail = sum(length * (1 + k * self.gauge / 2) for length, k in self.pieces[2:5])
        return None if self.type.radius else outer_rail

    @property
    def straight_closure(self) -> float | None:
        return None if self.type.radius else self.frog_x - self.switch_length - self.type.toe_length

    @property
    def chord(self) -> float:
        """Of the lead curve's outer rail."""
        length, k = self.pieces[LEAD_CURVE]
        return 2 * (self.radius + self.gauge / 2) * math.sin(length * k / 2)

    @property
    def middle_ordinate(self) -> float:
        length, k = self.pieces[LEAD_CURVE]
        return (self.radius + self.gauge / 2) * (1 - math.cos(length * k / 2))
