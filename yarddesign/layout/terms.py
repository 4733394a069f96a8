"""What a layout says about itself besides its track: the site, waivers and prices."""

from dataclasses import dataclass

from ..records import Record, spec
from ..units import InputError


@dataclass(frozen=True, kw_only=True)
class Site(Record):
    boundary: tuple[complex, ...] = spec("points", "Boundary", ())
    obstacles: tuple[tuple[complex, ...], ...] = spec("outlines", "Obstacles", ())

    def check(self) -> None:
        if any(len(ring) < 3 for ring in (*self.obstacles, *filter(None, [self.boundary]))):
            raise InputError("a boundary or an obstacle needs at least three points")


@dataclass(frozen=True, kw_only=True)
class Waiver(Record):
    """One rule, set aside for the parts that a problem names."""

    rule: str = spec("name", "Rule")
    parts: tuple[str, ...] = spec("names", "Parts")
    reason: str = spec("name", "Reason")


def _price(label: str, default: float) -> float:
    price: float = spec("number", label, default, sign="not negative")
    return price


@dataclass(frozen=True, kw_only=True)
class Prices(Record):
    """The defaults are placeholders, in no currency. `per` keeps prices apart from the display units."""

    currency: str = spec("text", "Currency", "")
    per: str = spec("choice", "Prices per", "m", choices=("m", "ft"))
    track: float = _price("Laying track, per m or ft", 150)
    rail: float = _price("One rail, per m or ft", 60)
    tie: float = _price("Tie", 90)
    ballast: float = _price("Ballast, per m³ or yd³", 45)
    turnout: float = _price("Turnout, with its ties", 60_000)
    crossing: float = _price("Crossing", 80_000)
    slip: float = _price("Slip", 180_000)
    buffer_stop: float = _price("Buffer stop", 6_000)
    derail: float = _price("Derail", 3_000)
    tie_spacing: float | None = spec("length", "Tie spacing", None, hint="usual for the gauge")
    ballast_depth: float | None = spec("length", "Ballast depth", None, hint="usual for the gauge")
