"""Notes and dimensions have nothing to solve."""

from ..layout import Dimension, Note
from .network import Network
from .parts import Solved
from .solve import lay


@lay.register
def _remark(element: Note | Dimension, network: Network) -> Solved:
    return Solved(remarks=(element,))
