"""Ties and plain rail heads: the closest level of detail, drawn only for a window on the plan."""

import math
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import shapely

from ..geometry import Path, Pose
from ..network import LaidTrack, LaidTurnout, Network
from ..turnouts.ties import TIE_LENGTH, TIE_SPACING, TIE_WIDTH, turnout_ties
from .hardware import HEAD, band, turnout_hardware
from .primitives import Box, Drawing, Polyline, in_view

Tie = tuple[complex, complex]  # its two ends


def tie_outline(tie: Tie, gauge: float) -> Polyline:
    a, b = tie
    across = (b - a) / abs(b - a) * 0.5j * TIE_WIDTH * gauge
    return Polyline("ties", [a - across, b - across, b + across, a + across], closed=True, filled=True)


def _square(pose: Pose, right: float, left: float) -> Tie:
    return pose.at(0, right), pose.at(0, left)


def _plain_heads(track: LaidTrack, network: Network, a: float, b: float) -> Iterator[Polyline]:
    gauge = network.layout.gauge
    spans = sorted(
        (t.span[0] - track.station, t.span[1] - track.station) for t in network.in_track.get(track.name, ())
    )
    for low, high in [*spans, (b, b)]:
        if min(low, b) > a:
            for side in (1, -1):
                yield band("heads", track.path, a, min(low, b), side * gauge / 2, side * HEAD * gauge)
        a = max(a, high)


def _plain_ties(path: Path, a: float, b: float, gauge: float) -> list[Tie]:
    step, half = TIE_SPACING * gauge, TIE_LENGTH * gauge / 2
    numbers = range(math.ceil(a / step - 0.5), math.ceil(b / step - 0.5))
    return [_square(path.pose((number + 0.5) * step), -half, half) for number in numbers]


def _long_ties(turnout: LaidTurnout) -> tuple[list[Tie], list[Tie]]:
    """Those under the turnout, and those that go on behind it."""
    under: list[Tie] = []
    behind: list[Tie] = []
    for tie in turnout_ties(turnout.shape):
        (under if tie.along <= turnout.shape.main.length else behind).append(
            (turnout.world(tie.start), turnout.world(tie.end))
        )
    return under, behind


def _uncovered(beds: list[list[Tie]], plain: list[Tie], gauge: float) -> list[Tie]:
    """Each bed of long ties hides the ties after it that would lie in it."""
    ties = [tie for bed in beds for tie in bed] + plain
    if not beds:
        return ties
    rank = np.array([index for index, bed in enumerate([*beds, plain]) for _ in bed])
    zones = [shapely.multipoints([(p.real, p.imag) for tie in bed for p in tie]).convex_hull for bed in beds]
    ends = np.array(ties)
    probes = np.concatenate([ends[:, 0] + (ends[:, 1] - ends[:, 0]) * share for share in (0.25, 0.75)])
    points: Any = shapely.points(probes.real, probes.imag)
    tree = shapely.STRtree(points)
    zone, probe = tree.query(shapely.buffer(zones, TIE_SPACING * gauge / 2, quad_segs=1), "contains")
    index = probe % len(ties)
    hidden = set(index[zone < rank[index]].tolist())
    return [tie for number, tie in enumerate(ties) if number not in hidden]


def close_detail(network: Network, names: Iterable[str], window: Box | None = None) -> Drawing:
    gauge = network.layout.gauge
    drawing: Drawing = []
    under: list[list[Tie]] = []
    behind: list[list[Tie]] = []
    plain: list[Tie] = []
    for solved in (network.solved[name] for name in names):
        for track in solved.tracks:
            for a, b in in_view(track.path, window):
                drawing += _plain_heads(track, network, a, b)
                plain += _plain_ties(track.path, a, b, gauge)
        for turnout in solved.turnouts:
            if window is None or window.grown(turnout.design.length).holds(turnout.pi):
                drawing += turnout_hardware(turnout, heads=True)
                first, second = _long_ties(turnout)
                under.append(first)
                behind.append(second)
    if window:
        plain = [tie for tie in plain if window.holds(tie[0])]
    ties = _uncovered([bed for bed in under + behind if bed], plain, gauge)
    return drawing + [tie_outline(tie, gauge) for tie in ties]
