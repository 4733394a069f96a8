"""Where everything is: the layout solved into exact parts. Derived, and never saved."""

# Each of these registers the solver for its kinds of element.
from . import annotations, connections, crossings, crossovers, ladders, sidings, stops, tracks, turnouts  # noqa: F401
from .network import Network
from .parts import LaidCrossing, LaidStop, LaidTrack, LaidTurnout, Problem, Solved
from .solve import solve

__all__ = ["LaidCrossing", "LaidStop", "LaidTrack", "LaidTurnout", "Network", "Problem", "Solved", "solve"]
