"""Move, rotate and mirror; copy and paste."""

import cmath
import dataclasses
import re
from collections.abc import Collection, Iterable
from typing import Any, NamedTuple, TypeVar

from ..geometry import Pose, bearing_of, heading_of
from ..geometry.tolerance import SAME_GAUGE
from ..layout import Dimension, Element, Layout, Place, Stretch, Vertex
from ..layout.elements import OPPOSITE, SIDES
from ..network import Network
from ..records import Record, fields_of
from ..units import FitError, InputError
from .detach import cut_loose, standing_alone

R = TypeVar("R", bound=Record)


class Motion(NamedTuple):
    """What lies at `source` goes to `target`, mirrored about it where `side` is -1."""

    source: Pose
    target: Pose
    side: int = 1

    @classmethod
    def shift(cls, by: complex) -> "Motion":
        return cls(Pose(0j, 0.0), Pose(by, 0.0))

    def point(self, point: complex) -> complex:
        z = self.source.local(point)
        return self.target.at(z.real, self.side * z.imag)

    def bearing(self, bearing: float) -> float:
        if self.side > 0 and self.source.heading == self.target.heading:
            return bearing
        return bearing_of(self.target.heading + self.side * (heading_of(bearing) - self.source.heading))


def _moved(record: R, motion: Motion) -> R:
    changes: dict[str, Any] = {}
    for field in fields_of(type(record)):
        value = getattr(record, field.name)
        if isinstance(value, Record):
            changes[field.name] = _moved(value, motion)
        elif field.kind == "records":
            changes[field.name] = tuple(_moved(item, motion) for item in value)
        elif field.kind == "point" and value is not None:
            changes[field.name] = motion.point(value)
        elif field.kind == "points":
            changes[field.name] = tuple(map(motion.point, value))
        elif field.kind == "bearing":
            changes[field.name] = motion.bearing(value)
        elif field.choices == SIDES and value and motion.side < 0:
            changes[field.name] = OPPOSITE[value]
    if isinstance(record, Place | Vertex):
        point = motion.point(complex(record.east, record.north))
        changes |= {"east": point.real, "north": point.imag}
    if isinstance(record, Stretch | Dimension) and record.offset:
        changes["offset"] = motion.side * record.offset
    if isinstance(record, Stretch) and motion.side < 0:
        changes |= {"kink": 0.0 - record.kink, "gap_left": 0.0 - record.gap_left}
    return dataclasses.replace(record, **changes)


def moved(layout: Layout, names: Iterable[str], motion: Motion) -> Layout:
    """Those elements, which must hang on no others, and all that is laid from them."""
    names = list(names)
    names += layout.dependents(names)
    owners = (
        {name for name in names if layout.elements[name].kind == "equilateral"} if motion.side < 0 else ()
    )

    def port(reference: str) -> str:
        owner, _, label = reference.rpartition(".")
        return f"{owner}.{OPPOSITE[label]}" if owner in owners and label in SIDES else reference

    return layout.replace(*(_moved(layout.elements[name], motion).with_references(port) for name in names))


def loosened(network: Network, names: Collection[str]) -> tuple[Layout, list[str]]:
    """Ready to be moved: cut loose from whatever will stay behind."""
    layout = network.layout
    going = {*names, *layout.dependents(names)}
    held = [
        n for n in names if any(layout.owner(each) not in going for each in layout.elements[n].references())
    ]
    if not held:
        return layout, list(names)
    staying = layout.elements.keys() - going
    loose = cut_loose(network, staying, set(held))
    return loose, [name for name in loose.elements if name in names or name not in layout.elements]


def slid(element: Element, by: float) -> Element:
    """Further along the track that it is on."""
    stations = {f.name: getattr(element, f.name) for f in fields_of(type(element)) if f.kind == "station"}
    return dataclasses.replace(
        element, **{name: value + by for name, value in stations.items() if value is not None}
    )


def host_of(element: Element) -> str | None:
    """The track whose stations place it, for the kinds that can slide."""
    if element.kind == "crossover":
        return element.references()[0]
    return None if element.kind in ("buffer_stop", "profile") else getattr(element, "on", None)


def copied(network: Network, names: Collection[str]) -> Layout:
    """A layout of just those elements, as they lie."""
    layout, own = standing_alone(network, names)
    elements = {name: layout.elements[name] for name in own}
    used = {name for element in elements.values() for name in element.type_names()}
    types = {name: kind for name, kind in layout.types.items() if name in used}
    return Layout(units=layout.units, gauge=layout.gauge, types=types, elements=elements)


def pasted(layout: Layout, copy: Layout) -> tuple[Layout, list[str]]:
    """The copy's elements added under free names, and those names."""
    if abs(copy.gauge - layout.gauge) > SAME_GAUGE:
        raise FitError(
            "what was copied has a gauge of {:L}, and this layout has {:L}", copy.gauge, layout.gauge
        )
    for name, kind in copy.types.items():
        if layout.types.get(name, kind) != kind:
            raise InputError(f'this layout has a different type named "{name}"')
    taken, names = {*copy.elements, *layout.turnout_names()}, {}
    for name in copy.elements:
        if name in layout.elements or layout.owner(name) or name in layout.turnout_names():
            # "Yard 2" would be a track of Yard, so a copy's number follows with no space.
            stem = name if layout.owner(name) not in (None, name) else re.sub(r"\d+$", "", name)
            names[name] = layout.free_name(
                stem.replace(" ", "-") if layout.owner(stem + "1") not in (None, stem + "1") else stem, taken
            )
            taken.add(names[name])
    elements = [e.with_turnout_names(()) for e in copy.rename(names).elements.values()]
    merged = dataclasses.replace(layout, types={**copy.types, **layout.types}).add(*elements)
    return merged, [element.name for element in elements]


def rotation(center: complex, angle: float) -> Motion:
    return Motion(Pose(center, 0.0), Pose(center, angle))


def reflection(a: complex, b: complex) -> Motion:
    axis = Pose(a, cmath.phase(b - a))
    return Motion(axis, axis, -1)
