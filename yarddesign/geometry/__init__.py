"""Exact plane geometry. A point is east + north·j in meters; headings run counterclockwise from east."""

from .intersect import crossings
from .path import Path
from .pose import ORIGIN, Pose, bearing_of, heading_of, wrap
from .segments import Arc, Segment, Spiral, segment

__all__ = [
    "ORIGIN", "Arc", "Path", "Pose", "Segment", "Spiral", "bearing_of", "crossings", "heading_of",
    "segment", "wrap",
]  # fmt: skip
