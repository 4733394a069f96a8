"""The plan, on as many sheets as its scale needs."""

import cmath
import itertools
import math
from collections.abc import Callable

import shapely

from ..drawing import Box, Drawing, Label, Mark, Stroke, plan
from ..drawing.labels import upright
from ..drawing.ties import close_detail
from ..layout import Sheets
from ..network import Network
from ..tables.stakeout import fault_warning
from ..units import InputError, parse_scale
from .page import Sheet, paper_size, scales
from .tiles import Tiling, shapes_of, tiled, tiling

# Millimeters of paper that the gauge must cover for each to be drawn.
RAILS, TIES = 1.8, 7.0
SMALLEST_READABLE = 850  # gauges to a meter of paper: 1:1200 on standard gauge
MANY_SHEETS = 40
ASKEW = math.radians(4)


def _along_the_track(drawing: Drawing, heading: float) -> float:
    """That of the longest straight that runs about that way, so that it lies level on the sheet."""
    straights = (
        part
        for item in drawing
        if isinstance(item, Stroke)
        for part in item.path.segments
        if part.kind == "straight" and abs(math.remainder(part.start.heading - heading, math.pi)) < ASKEW
    )
    longest = max(straights, key=lambda part: part.length, default=None)
    return upright(longest.start.heading if longest else heading)


def _covered(network: Network, settings: Sheets) -> Drawing:
    """What the sheets must show."""
    parts = list(network.parts())
    work = [each for each in parts if each.turnouts or not each.tracks or each.tracks[0].use != "main"]
    if not settings.whole_main and (found := [item for each in work for item in plan.outline(each, network)]):
        return found
    return plan.ground(network.layout) + [item for each in parts for item in plan.outline(each, network)]


def _arranged(drawing: Drawing, network: Network, settings: Sheets) -> tuple[float, Tiling | None]:
    """The largest scale that takes one sheet; but more sheets, rather than a plan too small to read."""
    layout, shapes = network.layout, shapes_of(drawing)
    corners = [
        complex(*xy)
        for xy in shapely.get_coordinates(shapely.oriented_envelope(shapely.multilinestrings(shapes)))
    ]
    longest = max((b - a for a, b in itertools.pairwise(corners)), key=abs, default=1)
    headings = [0.0] + [_along_the_track(drawing, cmath.phase(longest))] * (settings.turn != "north")

    def best(scale: float) -> Tiling | None:
        found = filter(None, (tiling(shapes, heading, paper_size(layout), scale) for heading in headings))
        return min(found, key=lambda each: len(each.cells), default=None)

    if settings.scale:
        return (scale := parse_scale(settings.scale)), best(scale)
    listed = [scale for scale in scales(layout.units) if abs(longest) / scale < MANY_SHEETS]
    for scale, smaller in itertools.pairwise(listed):
        most = MANY_SHEETS if smaller > SMALLEST_READABLE * layout.gauge else 1
        if abs(longest) / scale < 1.2 * most and (tiles := best(scale)) and len(tiles.cells) <= most:
            return scale, tiles
    return listed[-1], best(listed[-1])


def plan_sheets(network: Network, background: Callable[[Box], Drawing] = lambda box: []) -> list[Sheet]:
    layout = network.layout
    settings = layout.sheets or Sheets()
    if not (outline := _covered(network, settings)):
        raise InputError("there is nothing on the plan yet")
    scale, tiles = _arranged(outline, network, settings)
    gauge = 1000 * layout.gauge / scale
    drawing: Drawing = [
        item
        for item in plan.whole_plan(network, with_rails=gauge >= RAILS)
        if not (isinstance(item, Label) and item.extent < scale / 150)
    ]
    if gauge < RAILS:  # only the points that are named are marked
        named = {item.pose.point for item in drawing if isinstance(item, Label) and item.layer == "points"}
        drawing = [
            i for i in drawing if not isinstance(i, Mark) or i.layer != "points" or i.pose.point in named
        ]
        # With no rails to clear, a name stands close to its own track and not to the next
        drawing = [i._replace(gap=i.gap / 20) if isinstance(i, Label) and i.slide else i for i in drawing]
    if gauge >= TIES:
        drawing += close_detail(network, layout.elements)
    return tiled(
        layout,
        drawing,
        tiles,
        scale,
        settings.title,
        fault_warning(network),
        grid=settings.grid,
        under=background,
    )
