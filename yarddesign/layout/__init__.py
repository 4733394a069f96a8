"""What the engineer asked for: immutable elements, edits that return a new layout, and .yard files."""

from .annotations import Dimension, Note
from .elements import KINDS, USES, Element, Place, Stretch, Track, Turnout, Vertex
from .file import FORMAT, layout_from, layout_text, load, save
from .history import History
from .layout import Layout, owners
from .lineside import Cant, Facility, Sweep
from .terms import Prices, Site, Waiver
from .trackwork import (
    BufferStop,
    Connection,
    Crossing,
    Crossover,
    Derail,
    Equilateral,
    Ladder,
    Siding,
    ThreeWay,
)

__all__ = [
    "FORMAT", "KINDS", "USES", "BufferStop", "Cant", "Connection", "Crossing", "Crossover", "Derail",
    "Dimension", "Element", "Equilateral", "Facility", "History", "Ladder", "Layout", "Note", "Place",
    "Prices", "Siding", "Site", "Stretch", "Sweep", "ThreeWay", "Track", "Turnout", "Vertex", "Waiver",
    "layout_from", "layout_text", "load", "owners", "save",
]  # fmt: skip
