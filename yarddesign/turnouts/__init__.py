"""Turnout types, the solver for their geometry, and the catalog."""

from .bending import Shape, bend, equilateral
from .catalog import Catalog, Family, load_catalog
from .design import Design, Marks, Step
from .solver import solve_type
from .types import STANDARD_GAUGE, TurnoutType, frog_angle

__all__ = [
    "STANDARD_GAUGE", "Catalog", "Design", "Family", "Marks", "Shape", "Step", "TurnoutType", "bend",
    "equilateral", "frog_angle", "load_catalog", "solve_type",
]  # fmt: skip
