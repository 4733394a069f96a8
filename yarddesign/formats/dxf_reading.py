"""A DXF's model space as plain figures and lettering, in its own units, with all blocks opened."""

import cmath
import logging
import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import ezdxf
import ezdxf.path
import numpy as np
from ezdxf import recover
from ezdxf.colors import aci2rgb

from ..drawing import Text
from ..geometry import Pose
from ..progress import Cancelled, tracked
from ..records.files import read_bytes
from ..units import InputError
from .figures import Figure, Lettering, RawPlan
from .guessing import guess_encoding

DEEPEST_BLOCKS = 50
MOST_ENTITIES = 1_000_000
_COMPOSITE = (
    "DIMENSION",
    "ARC_DIMENSION",
    "LEADER",
    "MULTILEADER",
    "MLEADER",
    "MLINE",
    "ACAD_TABLE",
    "ACAD_PROXY_ENTITY",
)


def _open(path: Path, notes: list[str]) -> Any:
    data = read_bytes(path)
    if re.match(rb"AC10\d\d", data):
        raise InputError("is a DWG file; save it from your CAD program as DXF")
    encoding = None
    if not data.isascii() and not data.startswith(b"AutoCAD Binary"):
        try:
            data.decode(encoding := "utf-8")
        except UnicodeDecodeError:
            if (encoding := None if b"$DWGCODEPAGE" in data[:20000] else guess_encoding(data)) is not None:
                notes.append(f"The file names no code page; its text is taken to be {encoding}.")
    logging.getLogger("ezdxf").setLevel(logging.ERROR)
    try:
        try:
            return ezdxf.readfile(path, encoding=encoding, errors="replace")  # type: ignore[attr-defined]
        except (OSError, ezdxf.DXFError):  # type: ignore[attr-defined]
            document, auditor = recover.readfile(path, errors="replace")
            if not len(document.modelspace()) or b"EOF" not in data[-200:]:
                raise InputError("is not a DXF file, or is cut short") from None
            notes.append(f"The file is not quite regular, and was read with {len(auditor.fixes)} repairs.")
            return document
    except (InputError, Cancelled):
        raise
    except Exception as error:  # a damaged file can fail anywhere in the library
        raise InputError(f"is not a DXF file that can be read: {error}") from None


def _count(entities: Iterable[Any], known: dict[str, int], within: tuple[str, ...]) -> int:
    """How many entities there are with all blocks opened, without opening them."""
    total = 0
    for entity in entities:
        total += 1
        if entity.dxftype() == "INSERT" and (block := entity.block()) is not None:
            if block.name in within:
                raise InputError(f'the block "{block.name}" contains itself')
            if len(within) >= DEEPEST_BLOCKS:
                raise InputError(f"its blocks are nested more than {DEEPEST_BLOCKS} deep")
            if block.name not in known:
                known[block.name] = _count(block, known, (*within, block.name))
            total += (known[block.name] + 1) * entity.mcount - 1
    return total


def _xy(vector: Any) -> complex:
    return complex(vector[0], vector[1])


def _plane(entity: Any) -> int:
    """+1 for one drawn as seen from above, -1 for one mirrored, and 0 for one that is tilted."""
    x, y, z = entity.dxf.get("extrusion", (0, 0, 1))
    return 0 if math.hypot(x, y) > 1e-9 * abs(z) else 1 if z > 0 else -1


def _flattened(entity: Any) -> Iterator[tuple[list[complex], list[float], bool]]:
    hatch = entity.dxftype() in ("HATCH", "MPOLYGON")
    for whole in ezdxf.path.from_hatch(entity) if hatch else [ezdxf.path.make_path(entity)]:
        for path in whole.sub_paths():
            size = max(
                abs(_xy(vertex) - _xy(path.start)) for vertex in [path.start, *path.control_vertices()]
            )
            yield [_xy(vertex) for vertex in path.flattening(max(size / 3000, 1e-9))], [], False


def _outlines(entity: Any) -> Iterator[tuple[list[complex], list[float], bool]]:
    """Corners, the bulge after each, and whether it closes. Arcs stay exact."""
    kind, dxf = entity.dxftype(), entity.dxf
    if kind == "LINE":
        yield [_xy(dxf.start), _xy(dxf.end)], [], False
        return
    if kind == "POLYLINE" and not (entity.is_2d_polyline or entity.is_3d_polyline):
        raise TypeError(kind)
    if kind == "SPLINE" and not (spline := entity.construction_tool()).is_clamped:
        knots = spline.knots()  # only between these is it the curve that was drawn
        places = np.linspace(knots[spline.degree], knots[-spline.order], 16 * spline.count)
        yield [_xy(point) for point in spline.points(places.tolist())], [], False
        return
    exact = kind in ("ARC", "CIRCLE", "LWPOLYLINE") or (kind == "POLYLINE" and entity.is_2d_polyline)
    if not exact or not (up := _plane(entity)):
        yield from _flattened(entity)
        return
    if kind in ("ARC", "CIRCLE"):
        first = math.radians(dxf.start_angle) if kind == "ARC" else 0.0
        turn = (
            math.radians(dxf.end_angle - dxf.start_angle) % math.tau if kind == "ARC" else 0.0
        ) or math.tau
        count = 1 + (turn > math.pi)
        points = [
            _xy(dxf.center) + cmath.rect(abs(dxf.radius), first + turn * i / count) for i in range(count + 1)
        ]
        bulges, closed = [math.tan(turn / count / 4)] * count + [0.0], False
    elif kind == "LWPOLYLINE":
        corners = entity.get_points("xyb")
        points, bulges, closed = [_xy(c) for c in corners], [float(c[2]) for c in corners], entity.closed
    else:
        vertices = [
            vertex.dxf for vertex in entity.vertices if not vertex.dxf.flags & 16
        ]  # not a spline's frame
        points, bulges, closed = (
            [_xy(v.location) for v in vertices],
            [v.bulge for v in vertices],
            entity.is_closed,
        )
    if up < 0:
        points, bulges = [-point.conjugate() for point in points], [-bulge for bulge in bulges]
    yield points, bulges if any(bulges) else [], closed


def _texts(entity: Any) -> Iterator[Text]:
    dxf = entity.dxf
    if entity.dxftype() == "MTEXT":
        lines, height = entity.plain_text().splitlines(), dxf.char_height
        pose = Pose(_xy(dxf.insert), cmath.phase(_xy(entity.get_text_direction())))
        row, column = divmod(dxf.attachment_point - 1, 3)
        step = 5 / 3 * height * dxf.line_spacing_factor
        top = row / 2 * (height + step * (len(lines) - 1)) - height / 2
        for index, line in enumerate(lines):
            yield Text(
                "background", line, Pose(pose.at(0, top - index * step), pose.heading), height, column / 2
            )
        return
    across, up, ocs = dxf.halign, dxf.valign, entity.ocs()
    placed = (across in (1, 2, 4) or (up and not across)) and dxf.hasattr("align_point")
    point = _xy(ocs.to_wcs(dxf.align_point if placed else dxf.insert))
    way, anchor = (
        _xy(ocs.to_wcs((math.cos(angle := math.radians(dxf.rotation)), math.sin(angle), 0))),
        {1: 0.5, 2: 1.0, 4: 0.5}.get(across, 0.0),
    )
    if _plane(entity) < 0:  # shown readable, in the place that it covers
        way, anchor = -way, 1 - anchor
    pose, rise = Pose(point, cmath.phase(way)), 0.0 if across == 4 else {2: 0.0, 3: -0.5}.get(up, 0.5)
    yield Text(
        "background",
        entity.plain_text(),
        Pose(pose.at(0, rise * dxf.height), pose.heading),
        dxf.height,
        anchor,
    )


class _Reader:
    def __init__(self, document: Any) -> None:
        self.layers = {layer.dxf.name.lower(): layer for layer in document.layers}
        self.figures: list[Figure] = []
        self.lettering: list[Lettering] = []
        self.left_out = Counter[str]()

    def _color(self, entity: Any, layer: str, of_block: str) -> str:
        """Empty for the color that is black on white, and white on black."""
        index, rgb = entity.dxf.color, entity.rgb
        if index == 256 and not rgb and (entry := self.layers.get(layer.lower())):
            index, rgb = entry.color, entry.rgb
        if not rgb and index == 0:
            return of_block
        rgb = rgb or (aci2rgb(index) if 0 < index < 256 else (0, 0, 0))
        return "" if tuple(rgb) in ((0, 0, 0), (255, 255, 255)) else "#{:02x}{:02x}{:02x}".format(*rgb)

    def take(self, entity: Any, block_layer: str = "0", block_color: str = "") -> None:
        kind = entity.dxftype()
        try:
            if (
                entity.dxf.get("invisible", 0)
                or kind in ("ATTDEF", "VIEWPORT")
                or (kind == "ATTRIB" and entity.is_invisible)
            ):
                return
            layer = block_layer if entity.dxf.layer == "0" else entity.dxf.layer
            layer = entry.dxf.name if (entry := self.layers.get(layer.lower())) else layer
            color = self._color(entity, layer, block_color)
            if kind == "INSERT":
                self._insert(entity, layer, color)
            elif kind in _COMPOSITE:
                if not (parts := list(entity.virtual_entities())) and kind == "DIMENSION":  # saved undrawn
                    entity.override().render()
                    parts = list(entity.virtual_entities())
                self.left_out[kind] += not parts
                for part in parts:
                    self.take(part, layer, color)
            elif kind in ("TEXT", "MTEXT", "ATTRIB"):
                self.lettering += (
                    Lettering(layer, color, text)
                    for text in _texts(entity)
                    if text.text.strip() and text.height > 0
                )
            elif kind == "POINT":
                if layer.lower() != "defpoints":
                    self.figures.append(Figure(layer, color, [_xy(entity.dxf.location)], []))
            elif kind in ("IMAGE", "WIPEOUT"):
                self.left_out[kind] += 1
            else:
                self.left_out["hatch fill (the outline is kept)"] += kind == "HATCH"
                for points, bulges, closed in _outlines(entity):
                    if not all(abs(point) < 1e12 for point in points):
                        raise ValueError(kind)
                    self.figures += [
                        Figure(layer, color, points, bulges, closed, kind in ("SOLID", "TRACE"))
                    ] * bool(points)
        except (TypeError, ValueError, AttributeError, ArithmeticError, LookupError, ezdxf.DXFError):  # type: ignore[attr-defined]
            self.left_out[kind] += 1

    def _insert(self, entity: Any, layer: str, color: str) -> None:
        block = entity.block()
        if block is None or block.block.is_xref:
            self.left_out[f'external or missing block "{entity.dxf.name}"'] += 1
            return
        for each in entity.multi_insert() if entity.mcount > 1 else [entity]:
            parts = each.virtual_entities(
                skipped_entity_callback=lambda part, _: self.left_out.update([part.dxftype()])
            )
            for part in (*parts, *each.attribs):
                self.take(part, layer, color)


def read_dxf(path: Path) -> RawPlan:
    notes: list[str] = []
    document = _open(path, notes)
    space, reader = document.modelspace(), _Reader(document)
    if _count(space, {}, ()) > MOST_ENTITIES:
        raise InputError(f"has more than the limit of {MOST_ENTITIES:,} entities, with its blocks opened")
    for entity in tracked(space, "Reading the plan"):
        reader.take(entity)
    papers = (layout for layout in document.layouts if layout.is_any_paperspace)
    reader.left_out["in paper space"] = sum(
        entity.dxftype() != "VIEWPORT" for layout in papers for entity in layout
    )
    notes += [f"Left out: {count} {kind}." for kind, count in sorted(reader.left_out.items()) if count]
    if any(layer.dxf.linetype.lower() != "continuous" for layer in document.layers):
        notes.append("Left out: line types. All lines are shown solid.")
    off = tuple(layer.dxf.name for layer in document.layers if layer.is_off() or layer.is_frozen())
    code = document.header.get("$INSUNITS", 0) if document.loaded_dxfversion > "AC1009" else 0
    return RawPlan(reader.figures, reader.lettering, code, off, notes)
