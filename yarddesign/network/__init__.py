"""Where everything is: the layout solved into exact parts. Derived, and never saved."""

from . import tracks, turnouts  # noqa: F401  (each registers its solvers)
from .network import Network
from .parts import LaidTrack, LaidTurnout, Problem, Solved
from .solve import solve

__all__ = ["LaidTrack", "LaidTurnout", "Network", "Problem", "Solved", "solve"]
