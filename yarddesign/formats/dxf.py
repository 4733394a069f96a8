"""A drawing as DXF: model space, full size, in the layout's units and coordinates."""

import io
import math
import re

import ezdxf
from ezdxf import zoom
from ezdxf.document import Drawing as Document
from ezdxf.enums import TextEntityAlignment
from ezdxf.layouts.layout import Modelspace

from ..drawing import LAYERS, Drawing, Polyline, Stroke, Text, bounds
from ..drawing.symbols import lettered
from ..geometry import Arc, Path, Segment
from ..geometry.tolerance import CHORD
from ..progress import tracked
from ..units import from_meters, is_imperial

INSUNITS = {"in": 1, "ft": 2, "mm": 4, "m": 6, "us-ft": 21}
TEXT_STYLE = "unicode"  # LibreCAD picks its font by the name of the style; others use the font file
FLATTEST_ARC = 1e6  # meters: beyond this radius CAD programs lose an arc's ends to rounding


def literal(text: str) -> str:
    """Text that a CAD program shows as it is, without reading %%d, ^J, \\U+ or %<…>% as codes."""
    text = re.sub(r"[\x00-\x1f]", " ", text).replace("^", "^ ")
    text = re.sub(r"%(?=%)|(?<=%)%|%(?=<\\)", "%%%", text)
    return re.sub(r"\\(?=[UuMm]\+)", "\\\\\u200b", text)


class _Writer:
    def __init__(self, space: Modelspace, units: str) -> None:
        self.space = space
        self.scale = from_meters(1.0, units)

    def xy(self, point: complex) -> tuple[float, float]:
        return point.real * self.scale, point.imag * self.scale

    def segment(self, part: Segment, attributes: dict[str, str]) -> None:
        if part.kind == "straight":
            self.space.add_line(self.xy(part.start.point), self.xy(part.end.point), attributes)
        elif not isinstance(part, Arc) or abs(part.k) * FLATTEST_ARC < 1:
            self.space.add_lwpolyline(map(self.xy, Path([part]).points(CHORD)), dxfattribs=attributes)
        elif abs(part.k) * part.length > 1.9 * math.pi:
            for half in (part.slice(0, part.length / 2), part.slice(part.length / 2, part.length)):
                self.segment(half, attributes)
        else:
            quarter = math.copysign(math.pi / 2, part.k)
            angles = sorted(math.degrees(pose.heading - quarter) for pose in (part.start, part.end))
            radius = self.scale / abs(part.k)
            self.space.add_arc(
                self.xy(part.center), radius, angles[0] % 360, angles[1] % 360, dxfattribs=attributes
            )

    def draw(self, drawing: Drawing) -> None:
        for item in tracked(drawing, "Writing the DXF"):
            attributes = {"layer": LAYERS[item.layer].name}
            if isinstance(item, Stroke):
                for part in item.path.segments:
                    self.segment(part, attributes)
            elif isinstance(item, Polyline):
                self.space.add_lwpolyline(map(self.xy, item.points), close=item.closed, dxfattribs=attributes)
            elif isinstance(item, Text):
                text = self.space.add_text(
                    literal(item.text),
                    height=item.height * self.scale,
                    rotation=math.degrees(item.pose.heading),
                    dxfattribs={**attributes, "style": TEXT_STYLE},
                )
                text.set_placement(self.xy(item.pose.point), align=TextEntityAlignment.MIDDLE_CENTER)


def dxf_document(drawing: Drawing, units: str, text_height: float) -> Document:
    document = ezdxf.new("R2018")  # type: ignore[attr-defined]
    document.header["$INSUNITS"] = INSUNITS[units]
    document.header["$MEASUREMENT"] = 0 if is_imperial(units) else 1
    document.styles.add(TEXT_STYLE, font="arial.ttf")
    plain = lettered(drawing, text_height, keep_all=True)
    used = {item.layer for item in plain} | {"center", "rails"}
    for layer in (layer for key, layer in LAYERS.items() if key in used):
        entry = document.layers.add(layer.name, color=layer.color_index, lineweight=round(layer.weight * 100))
        entry.description = layer.title
    space = document.modelspace()
    writer = _Writer(space, units)
    writer.draw(plain)
    if box := bounds(plain):
        box = box.grown(abs(box.size) / 40 + 10 * text_height)
        low, _, high, _ = map(writer.xy, box.corners)
        space.dxf.extmin, space.dxf.extmax = (*low, 0), (*high, 0)
        zoom.window(space, low, high)
        view = document.viewports.get_config("*Active")[0]
        view.dxf.height = max(high[1] - low[1], (high[0] - low[0]) / view.dxf.aspect_ratio)
    return document


def dxf_bytes(drawing: Drawing, units: str, text_height: float) -> bytes:
    document, stream = dxf_document(drawing, units, text_height), io.StringIO()
    document.write(stream)
    return document.encode(stream.getvalue())
