"""Notes and dimensions."""

import cmath
import math

from ..geometry import Pose, heading_of
from ..layout import Dimension, Element, Layout, Note
from ..units import format_length
from .primitives import Drawing, Label, Mark, Polyline


def dimension(a: complex, b: complex, left: float, text: str) -> Drawing:
    """The distance from a to b, drawn `left` to the side of them."""
    start = Pose(a, cmath.phase(b - a))
    first, second = start.at(0, left), start.at(abs(b - a), left)
    side = 1 if left >= 0 else -1
    return [
        Polyline("dimensions", [a, first, second, b]),
        *(Mark("dimensions", Pose(point, start.heading), "slash") for point in (first, second)),
        Label("dimensions", text, Pose((first + second) / 2, start.heading), side, 0.0, math.inf),
    ]


def remark(element: Element, layout: Layout) -> Drawing:
    if isinstance(element, Dimension):
        text = format_length(abs(element.to - element.from_), layout.units, brief=True)
        return dimension(element.from_, element.to, element.offset, text)
    assert isinstance(element, Note)
    return [Label("notes", element.text, Pose(element.point, heading_of(element.bearing)), 0, 0.0, math.inf)]
