"""The lines, curves and spirals of LandXML. Coordinates are trusted before lengths and directions."""

import cmath
import itertools
import math
from collections.abc import Callable
from xml.etree.ElementTree import Element

from ..geometry import ORIGIN, Arc, Path, Pose, Segment, heading_of, segment, wrap
from ..geometry.approximate import arc_between, clothoid_between, clothoids_along, onto_chord, transition
from ..geometry.tolerance import JOINED, PUBLISHED
from ..units import InputError, Phrase

_LAWS: dict[str, Callable[[float], float]] = {
    "biquadratic": lambda t: 2 * t * t if t < 0.5 else 1 - 2 * (1 - t) ** 2,
    "bloss": lambda t: t * t * (3 - 2 * t),
    "cosine": lambda t: (1 - math.cos(math.pi * t)) / 2,
    "sinehalfwave": lambda t: (1 - math.cos(math.pi * t)) / 2,
    "sinusoid": lambda t: t - math.sin(math.tau * t) / math.tau,
}
_LAWS["biquadraticparabola"] = _LAWS["biquadratic"]


def _number(text: str | None, what: str) -> float | None:
    try:
        value = float(text) if text and text.strip() else math.nan
    except ValueError:
        raise InputError(f'{what} "{text}" is not a number') from None
    return value if abs(value) < 1e12 else None


class ElementReader:
    def __init__(self, root: Element, scale: float, angles: str) -> None:
        self.scale, self.angles, self.name = scale, angles, ""
        self.named = {point.get("name"): point for point in root.iter("CgPoint")}
        self.notes: list[Phrase] = []

    def note(self, template: str, *values: object) -> None:
        self.notes.append(Phrase("{}: " + template, self.name, *values))

    def length(self, element: Element, key: str) -> float | None:
        value = _number(element.get(key), key)
        return None if value is None else value * self.scale

    def angle(self, element: Element, key: str) -> float | None:
        if (value := _number(element.get(key), key)) is None:
            return None
        if "dd.mm" in self.angles:
            minutes, seconds = divmod(round(abs(value) % 1 * 10000, 6), 100)
            value = math.copysign(int(abs(value)) + minutes / 60 + seconds / 3600, value)
        return (
            value if "radian" in self.angles else math.radians(value * (0.9 if "grad" in self.angles else 1))
        )

    def numbers(self, element: Element) -> list[float]:
        values = [_number(word, element.tag) for word in (element.text or "").split()]
        if len(values) < 2 or None in values[:2]:
            raise InputError(f"{element.tag} needs two numbers")
        return [(value or 0.0) * self.scale for value in values]

    def point(self, parent: Element, tag: str) -> complex | None:
        if (element := parent.find(tag)) is None:
            return None
        if not (element.text or "").strip() and (name := element.get("pntRef")):
            if name not in self.named:
                raise InputError(f'{tag} refers to the point "{name}", which is not in the file')
            element = self.named[name]
        north, east, *_ = self.numbers(element)
        return complex(east, north)

    def curve(self, element: Element, start: complex, end: complex) -> Segment:
        side, center, corner = _side(element), self.point(element, "Center"), self.point(element, "PI")
        radius, length = abs(self.length(element, "radius") or 0), self.length(element, "length")
        if center is not None:
            turn = cmath.phase((end - center) / (start - center))
            # The long way round only if the declared length does not speak against it.
            long = side and turn * side < 0 and (not length or length > math.pi * abs(start - center) * 0.9)
            return arc_between(start, end, turn + side * math.tau if long else turn)
        if corner is not None:
            return arc_between(start, end, cmath.phase((end - corner) / (corner - start)))
        if not side or 2 * radius < abs(end - start) - JOINED:
            raise InputError("it needs a center, a PI, or a radius that reaches and a direction of turn")
        turn = 2 * math.asin(min(abs(end - start) / (2 * radius), 1.0))
        return arc_between(
            start, end, side * (math.tau - turn if (length or 0) > math.pi * radius + JOINED else turn)
        )

    def spiral(self, element: Element, start: complex, end: complex, at: float) -> list[Segment]:
        corner, length, kind = (
            self.point(element, "PI"),
            self.length(element, "length"),
            element.get("spiType", "clothoid"),
        )
        side = (
            corner is not None and math.copysign(1, cmath.phase((end - corner) / (corner - start)))
        ) or _side(element)
        k0, k1 = (
            side / abs(r) if (r := self.length(element, key)) else 0.0 for key in ("radiusStart", "radiusEnd")
        )
        declared = segment(ORIGIN, length, k0, k1) if length and (k0 or k1) else None
        if (
            declared
            and kind.lower() == "clothoid"
            and abs(abs(declared.end.point) - abs(end - start)) < JOINED
        ):
            return [declared.placed(Pose(start, cmath.phase((end - start) / declared.end.point)))]
        curve = None
        if length and kind.lower() in _LAWS:
            curve = onto_chord(transition(length, k0, k1, _LAWS[kind.lower()]), start, end)
        elif "cubic" in kind.lower() and corner is not None and not k0 * k1:
            curve = _cubic(start, corner, end) if not k0 else _backward(_cubic(end, corner, start))
        if curve:
            parts, strays = clothoids_along(curve, PUBLISHED / 2)
            self.note(
                "the {} spiral at {:S} is fitted by {} clothoids, which stray {:L} from it.",
                kind,
                at,
                len(parts),
                strays,
            )
            return parts
        if corner is None:
            raise InputError("its length and radii do not join its ends, and it has no PI")
        fitted = clothoid_between(
            Pose(start, cmath.phase(corner - start)), Pose(end, cmath.phase(end - corner))
        )
        said = onto_chord(
            lambda share: (declared or Arc(ORIGIN, 1.0)).pose(
                share * (length if declared and length else 1.0)
            ),
            start,
            end,
        )
        strays = max(abs(Path([fitted]).locate(said(i / 10).point)[1]) for i in range(11))
        self.note(
            "the {} spiral at {:S} is fitted through its ends and PI, {:L} off the clothoid of its radii.",
            kind,
            at,
            strays,
        )
        return [fitted]

    def by_corner(self, element: Element, before: complex | None, after: complex | None) -> Segment:
        """A curve given by its PI, and by a point on each tangent where one is known."""
        corner, radius, side = (
            self.point(element, "PI"),
            abs(self.length(element, "radius") or 0),
            _side(element),
        )
        length = self.length(element, "length") or abs(self.angle(element, "delta") or 0) * radius
        if (
            corner is None
            or not radius
            or not ((before is not None and after is not None) or (length and side))
        ):
            raise InputError("it needs a start and an end; or a PI, a radius, and a length or its neighbors")
        turn = side * length / radius
        if before is not None:
            heading = cmath.phase(corner - before)
            turn = turn if after is None else wrap(cmath.phase(after - corner) - heading)
        elif after is not None:
            heading = cmath.phase(after - corner) - turn
        else:
            first, last = self.angle(element, "dirStart"), self.angle(element, "dirEnd")
            if first is None:
                raise InputError("a lone curve given by its PI needs dirStart")
            clockwise = last is None or wrap(last - first) * side < 0
            heading = heading_of(first if clockwise else -first)
            self.note(
                "only dirStart says which way it runs; that is taken {}clockwise from north.",
                "" if clockwise else "counter",
            )
        tangent = radius * math.tan(abs(turn) / 2)
        return Arc(
            Pose(corner - cmath.rect(tangent, heading), heading),
            abs(turn) * radius,
            math.copysign(1 / radius, turn),
        )

    def parts(self, elements: list[Element], index: int, last: Pose | None, at: float) -> list[Segment]:
        element = elements[index]
        start, end = self.point(element, "Start"), self.point(element, "End")
        if element.tag == "Curve" and (start is None or end is None):
            before, after = (
                next(
                    (
                        p
                        for tag in tags
                        if 0 <= i < len(elements) and (p := self.point(elements[i], tag)) is not None
                    ),
                    None,
                )
                for i, tags in ((index - 1, ("PI", "Start")), (index + 1, ("PI", "End")))
            )
            arc = self.by_corner(element, before, after)
            return (
                [arc_between(last.point, arc.start.point, 0.0), arc]
                if last and last.local(arc.start.point).real > JOINED
                else [arc]
            )
        if element.tag == "IrregularLine" and (
            listed := [each for each in element if each.tag.startswith("PntList")]
        ):
            values, step = self.numbers(listed[0]), 3 if listed[0].tag == "PntList3D" else 2
            points = [start, *map(complex, values[1::step], values[::step]), end]
            return [
                arc_between(a, b, 0.0)
                for a, b in itertools.pairwise(p for p in points if p is not None)
                if a != b
            ]
        if start is None or end is None:
            raise InputError("it has no start or no end")
        if abs(end - start) < 1e-5:
            self.note("a {} of no length at {:S} is left out.", element.tag.lower(), at)
            return []
        if element.tag == "Spiral":
            parts = self.spiral(element, start, end, at)
        else:
            parts = [
                self.curve(element, start, end) if element.tag == "Curve" else arc_between(start, end, 0.0)
            ]
        # Where the two differ by no more than rounding, the declared length keeps the stations as they were.
        more = (self.length(element, "length") or 0.0) - sum(part.length for part in parts)
        if abs(more) < min(JOINED, (tail := parts[-1]).length / 2):
            parts[-1] = segment(
                tail.start, tail.length + more, tail.curvature(0), tail.curvature(tail.length)
            )
        # Rounded coordinates say little about the heading of a very short element.
        if (
            last
            and len(parts) == 1
            and abs(wrap(parts[0].start.heading - last.heading)) * parts[0].length < PUBLISHED / 2
        ):
            return [parts[0].placed(parts[0].start.inverse()).placed(Pose(start, last.heading))]
        return parts


def _side(element: Element) -> int:
    return {"ccw": 1, "cw": -1}.get(element.get("rot", "").strip().lower(), 0)


def _cubic(start: complex, corner: complex, end: complex) -> Callable[[float], Pose]:
    frame = Pose(start, cmath.phase(corner - start))
    z = frame.local(end)
    return lambda t: frame.place(
        Pose(complex(t * z.real, t**3 * z.imag), math.atan2(3 * t * t * z.imag, z.real))
    )


def _backward(curve: Callable[[float], Pose]) -> Callable[[float], Pose]:
    return lambda t: curve(1 - t).flipped()
