"""What the engineer asked for: immutable elements, edits that return a new layout, and .yard files."""

from .elements import KINDS, Element, Place, Stretch, Track, Turnout, Vertex
from .file import FORMAT, layout_from, layout_text, load, save
from .history import History
from .layout import Layout, Site, owners

__all__ = [
    "FORMAT", "KINDS", "Element", "History", "Layout", "Place", "Site", "Stretch", "Track", "Turnout",
    "Vertex", "layout_from", "layout_text", "load", "owners", "save",
]  # fmt: skip
