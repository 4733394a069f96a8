"""The plan, on as many sheets as its scale needs."""

import cmath
import itertools
from collections.abc import Callable

import shapely

from ..drawing import Box, Drawing, Label, plan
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


def _arranged(drawing: Drawing, network: Network, settings: Sheets) -> tuple[float, Tiling | None]:
    """The largest scale that takes one sheet; but more sheets, rather than a plan too small to read."""
    layout, shapes = network.layout, shapes_of(drawing)
    corners = [
        complex(*xy)
        for xy in shapely.get_coordinates(shapely.oriented_envelope(shapely.multilinestrings(shapes)))
    ]
    longest = max((b - a for a, b in itertools.pairwise(corners)), key=abs, default=1)
    headings = [0.0] + [upright(cmath.phase(longest))] * (settings.turn != "north")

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
    outline = plan.ground(layout) + [
        item for solved in network.parts() for item in plan.outline(solved, network)
    ]
    if not outline:
        raise InputError("there is nothing on the plan yet")
    scale, tiles = _arranged(outline, network, settings)
    gauge = 1000 * layout.gauge / scale
    hidden = {"points"} if gauge < RAILS else set()
    drawing: Drawing = [
        item
        for item in plan.whole_plan(network, with_rails=gauge >= RAILS)
        if (item.layer not in hidden or isinstance(item, Label))
        and not (isinstance(item, Label) and item.extent < scale / 150)
    ]
    if gauge < RAILS:  # with no rails to clear, a name stands close to its own track and not to the next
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
