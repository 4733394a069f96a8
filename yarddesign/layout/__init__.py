"""What the engineer asked for: immutable elements, edits that return a new layout, and .yard files."""

from .annotations import Dimension, Note
from .elements import KINDS, Element, Place, Stretch, Track, Turnout, Vertex
from .file import FORMAT, layout_from, layout_text, load, save
from .history import History
from .layout import Layout, Site, owners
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
    "FORMAT",
    "KINDS",
    "BufferStop",
    "Connection",
    "Crossing",
    "Crossover",
    "Derail",
    "Dimension",
    "Element",
    "Equilateral",
    "History",
    "Ladder",
    "Layout",
    "Note",
    "Place",
    "Siding",
    "Site",
    "Stretch",
    "ThreeWay",
    "Track",
    "Turnout",
    "Vertex",
    "layout_from",
    "layout_text",
    "load",
    "owners",
    "save",
]  # fmt: skip
