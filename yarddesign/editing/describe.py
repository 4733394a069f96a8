"""From solved geometry back to the terms of a layout."""

from collections.abc import Iterator

from ..geometry import Arc, Path, Segment, Spiral
from ..geometry.tolerance import FLAT
from ..layout import Stretch
from ..layout.elements import side_of


def _radius(curvature: float) -> float | None:
    # Twelve digits give back the 600 that was typed, not 599.9999999999999.
    return float(f"{1 / abs(curvature):.12g}") if abs(curvature) > FLAT * 100 else None


def _stretches(part: Segment) -> Iterator[Stretch]:
    if isinstance(part, Spiral) and min(abs(part.k0), abs(part.k1)) > FLAT * 100 and part.k0 * part.k1 < 0:
        span = part.span * part.k0 / (part.k0 - part.k1)  # a segment turns one way only
        yield from _stretches(part._replace(span=span, k1=0.0))
        yield from _stretches(part._replace(span=part.span - span, k0=0.0))
    elif isinstance(part, Spiral) and (_radius(part.k0) or _radius(part.k1)):
        radii = {"from_radius": _radius(part.k0), "to_radius": _radius(part.k1)}
        yield Stretch(spiral=part.span, turn=side_of(part.k0 + part.k1), offset=part.shift, **radii)
    elif isinstance(part, Arc) and _radius(part.k):
        yield Stretch(curve=part.length, radius=_radius(part.k), turn=side_of(part.k))
    elif part.length:
        yield Stretch(straight=part.length)


def stretches_of(path: Path) -> tuple[Stretch, ...]:
    return tuple(stretch for part in path.segments for stretch in _stretches(part))
