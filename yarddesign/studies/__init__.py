"""Whether the layout will work: routes, capacity, tonnage, running and cost."""

# Each of these registers the working for its kinds of study.
from . import capacity, costs, running, signaling, traction  # noqa: F401
from .files import read_studies
from .working import Working, worked

__all__ = ["Working", "read_studies", "worked"]
