"""A turnout's ties, at usual proportions to the gauge: 8 ft 6 in long, 22 in apart on standard gauge."""

import functools
import math
from typing import NamedTuple

from ..geometry import Pose, wrap
from .bending import Shape
from .types import is_metric

TIE_LENGTH = 102 / 56.5  # of the gauge
TIE_WIDTH = 9 / 56.5
TIE_STEP = 6 / 56.5  # long ties come in steps of this


def tie_spacing(gauge: float) -> float:
    """It is much the same on any real railway, and shrinks only for a miniature."""
    return (0.6 if is_metric(gauge) else 22 * 0.0254) if gauge > 0.5 else 22 / 56.5 * gauge


class Tie(NamedTuple):
    along: float  # the main
    start: complex
    end: complex

    @property
    def length(self) -> float:
        return abs(self.end - self.start)


@functools.lru_cache(maxsize=256)
def turnout_ties(shape: Shape) -> list[Tie]:
    """Square to the main, on past the heel until each track has room for ties of its own."""
    gauge = shape.design.gauge
    length, step = TIE_LENGTH * gauge, TIE_STEP * gauge
    if gauge > 0.5 and is_metric(gauge):
        length, step = round(length, 1), round(step * 20) / 20
    count = max(round(shape.main.length / tie_spacing(gauge)), 1)
    heel, branch_end = shape.main.end, shape.branch.end
    opening = math.tan(wrap(branch_end.heading - heel.heading))
    ties = []
    for number in range(2 * count):
        along = (number + 0.5) * shape.main.length / count
        pose: Pose = shape.main.pose(along)
        if number < count:
            apart = (
                max(-shape.branch.locate(pose.point, along)[1], 0.0)
                if along > shape.design.vertex.point.real
                else 0.0
            )
        elif (apart := heel.local(branch_end.point).imag + (along - shape.main.length) * opening) > length:
            break
        extra = math.ceil(apart / step - 0.25) * step
        ties.append(Tie(along, pose.at(0, -length / 2), pose.at(0, length / 2 + extra)))
    return ties
