"""LandXML alignments, with their station equations and profiles."""

import itertools
from collections.abc import Iterator
from pathlib import Path as FilePath
from typing import NamedTuple
from xml.etree.ElementTree import Element

from ..geometry import Arc, Path, Pose, Segment, wrap
from ..geometry.tolerance import JOINED, JOINED_ANGLE, PUBLISHED
from ..geometry.vertical import Break
from ..progress import tracked
from ..units import InputError, Phrase, to_meters
from .landxml_elements import ElementReader
from .xml_text import read_xml

# Each unit's nearest among ours, and its size in those.
_LINEAR = {
    "meter": ("m", 1), "millimeter": ("m", 0.001), "centimeter": ("m", 0.01), "kilometer": ("m", 1000),
    "foot": ("ft", 1), "ussurveyfoot": ("us-ft", 1), "inch": ("ft", 1 / 12), "mile": ("ft", 5280),
}  # fmt: skip
_NOT_READ = (
    "Surface",
    "Parcel",
    "PlanFeature",
    "CgPoint",
    "PipeNetwork",
    "Cant",
    "Superelevation",
    "CrossSects",
    "ProfSurf",
)


class Line(NamedTuple):
    name: str
    station: float
    path: Path
    equations: list[tuple[float, float]]
    breaks: list[Break]


class Alignments(NamedTuple):
    project: str
    units: str
    crs: str
    lines: list[Line]
    notes: list[Phrase]


class _Reader(ElementReader):
    def plan(self, alignment: Element, station: float) -> list[Segment]:
        children = [
            child
            for geometry in alignment.findall("CoordGeom")
            for child in geometry
            if child.tag != "Feature"
        ]
        parts: list[Segment] = []
        for index, element in enumerate(children):
            try:
                parts += self.parts(
                    children, index, parts[-1].end if parts else None, station + sum(p.length for p in parts)
                )
            except (InputError, ArithmeticError) as error:
                why = error if isinstance(error, InputError) else "two of its points are in the same place"
                raise InputError(f"element {index + 1}, a {element.tag}: {why}") from None
        declared = self.length(alignment, "length") or 0.0
        if (
            parts
            and children[0].find("Start") is None
            and (lead := (self.length(children[0], "staStart") or station) - station) > JOINED
        ):
            parts.insert(0, Arc(Pose(parts[0].start.at(-lead), parts[0].start.heading), lead))
        rest = declared - sum(part.length for part in parts)
        if parts and children[-1].find("End") is None and rest > JOINED:
            parts.append(Arc(parts[-1].end, rest))
            self.note(
                "its curves are given by their PIs; the tangents at its"
                " ends come from its stations and length."
            )
        elif declared and abs(rest) > 5 * JOINED:
            self.note(
                "it declares a length of {:L}, and its coordinates give {:L}.", declared, declared - rest
            )
        return parts

    def equations(self, alignment: Element, low: float, high: float) -> Iterator[tuple[float, float]]:
        shift = 0.0
        for element in alignment.findall("StaEquation"):
            at, back, ahead = (self.length(element, key) for key in ("staInternal", "staBack", "staAhead"))
            at = back - shift if at is None and back is not None else at
            if (
                at is None
                or ahead is None
                or not low <= at <= high
                or element.get("staIncrement") == "decreasing"
            ):
                self.note("a station equation that lies off the line, or runs backward, is left out.")
            elif abs(ahead - at - shift) > PUBLISHED / 2:
                shift = ahead - at
                yield at, ahead

    def profile(self, alignment: Element) -> list[Break]:
        profiles, breaks = list(alignment.iter("ProfAlign")), list[Break]()
        if len(profiles) > 1:
            self.note("of its {} design profiles, only the first is read.", len(profiles))
        for element in (child for profile in profiles[:1] for child in profile if child.tag != "Feature"):
            at, elevation, *_ = self.numbers(element)
            curve = self.length(element, "length") or 2 * min(
                self.length(element, key) or 0.0 for key in ("lengthIn", "lengthOut")
            )
            if element.tag not in ("PVI", "ParaCurve"):
                self.note("vertical curves of the kind {} are taken as even parabolas.", element.tag)
            if not breaks or at - breaks[-1].station > JOINED:
                breaks.append(Break(at, elevation, abs(curve)))
        if len(breaks) < 2:
            return []
        breaks[0], breaks[-1] = breaks[0]._replace(curve=0.0), breaks[-1]._replace(curve=0.0)
        for index in range(1, len(breaks)):
            a, b = breaks[index - 1 : index + 1]
            if (over := (a.curve + b.curve) / 2 - (b.station - a.station)) > 0:
                share = 2 * (b.station - a.station) / (a.curve + b.curve)
                breaks[index - 1 : index + 1] = (each._replace(curve=each.curve * share) for each in (a, b))
                if over > 0.01:  # curves that touch overlap by less, from rounding
                    self.note(
                        "the vertical curves after {:S} overlap by {:L}, and are shortened.", a.station, over
                    )
        return breaks

    def line(self, alignment: Element) -> Line | None:
        self.name = (alignment.get("name") or "").strip() or "Alignment"
        try:
            station = self.length(alignment, "staStart") or 0.0
            if not (parts := self.plan(alignment, station)):
                raise InputError("it has no geometry")
            path = Path(parts)
            line = Line(
                self.name,
                station,
                path,
                list(self.equations(alignment, station, station + path.length)),
                self.profile(alignment),
            )
        except InputError as error:
            self.note("left out; {}.", str(error))
            return None
        for start, (a, b) in zip(path.starts[1:], itertools.pairwise(path.segments), strict=True):
            if (gap := abs(a.end.point - b.start.point)) > JOINED:
                self.note("a gap of {:L} at {:S} is kept.", gap, station + start)
            if (kink := abs(wrap(a.end.heading - b.start.heading))) > JOINED_ANGLE:
                self.note("a kink of {:A} at {:S} is kept.", kink, station + start)
        return line


def read_landxml(path: FilePath, units: str | None = None) -> Alignments:
    """`units` overrides what the file says."""
    if (root := read_xml(path)).tag != "LandXML":
        raise InputError(f"is XML, but not LandXML: it begins with <{root.tag}>")
    said = next(
        (each.attrib for group in root.findall("Units") for each in group if "linearUnit" in each.attrib), {}
    )
    if not units and said.get("linearUnit", "").lower() not in _LINEAR:
        raise InputError("does not say what its units are; give them")
    units, size = (units, 1.0) if units else _LINEAR[said["linearUnit"].lower()]
    reader = _Reader(
        root,
        to_meters(1, units) * size,
        said.get("directionUnit", said.get("angularUnit", "radians")).lower(),
    )
    lines = list(filter(None, map(reader.line, tracked(list(root.iter("Alignment")), "Reading alignments"))))
    if not lines:
        raise InputError(
            " ".join(["has no alignment that can be read.", *(note.text(units) for note in reader.notes[:3])])
        )
    reader.notes += [
        Phrase("Left out: {} {}.", count, tag) for tag in _NOT_READ if (count := len(list(root.iter(tag))))
    ]
    system, project = (
        next((each.attrib for each in root.findall(tag)), {}) for tag in ("CoordinateSystem", "Project")
    )
    crs = f"EPSG:{system['epsgCode']}" if system.get("epsgCode") else system.get("name", "")
    return Alignments(project.get("name", "").strip(), units, crs, lines, list(dict.fromkeys(reader.notes)))
