"""Rules on how near track comes to other track, to obstacles and to the boundary."""

import itertools
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely

from ..geometry import Path
from ..geometry.roots import root
from ..geometry.tolerance import HAIR, JOINED, JOINED_ANGLE
from ..network import LaidTrack, Problem
from ..progress import tracked
from ..units import Phrase
from .analysis import Analysis
from .breaks import broken
from .lines import SAG, Line, all_lines, area, fine_near
from .rule_sets import Rule


def centers_rule(analysis: Analysis, track: LaidTrack) -> Rule | None:
    ladder = analysis.rules.find("ladder-centers") if track.role == "ladder" else None
    return ladder or analysis.rules.find("centers", track.use)


def _headings(path: Path) -> tuple[float, float]:
    """The least and the greatest; with a spiral, which may turn both ways, all."""
    if any(part.kind == "spiral" for part in path.segments):
        return 0.0, math.tau
    starts = [part.start.heading for part in path.segments]
    ends = [part.start.heading + part.length * part.curvature(0) for part in path.segments]
    return min(starts + ends), max(starts + ends)


def _abreast(
    first: LaidTrack, second: LaidTrack, open_ends: set[tuple[str, float]]
) -> Iterator[tuple[float, complex]]:
    """The centers wherever two tracks run parallel, if only for an instant, or one ends beside the other.

    Elsewhere they are converging, on a turnout or a crossing, and the fouling point governs.
    """
    a, b = first.path, second.path
    ends = (first.name, 0.0), (first.name, a.length), (second.name, 0.0), (second.name, b.length)
    if open_ends.isdisjoint(ends):
        (low, high), (other_low, other_high) = _headings(a), _headings(b)
        apart = abs(math.remainder((low + high - other_low - other_high) / 2, math.pi))
        if apart > (high - low + other_high - other_low) / 2 + JOINED_ANGLE:
            return  # never parallel

    def measure(s: float) -> tuple[float, float, float, complex]:
        pose = a.pose(s)
        u, left = b.locate(pose.point)
        beside = b.pose(u)
        return (
            math.remainder(pose.heading - beside.heading, math.pi),
            u,
            abs(left),
            (pose.point + beside.point) / 2,
        )

    places = {*a.starts, a.length}
    places.update(
        start + part.length * i / n
        for start, part in a
        if (n := int(2 * abs(part.end.heading - part.start.heading)))
        for i in range(n)
    )
    for point in (*(part.start.point for part in b.segments), b.end.point):
        if abs(point - a.start.point) < 1.1 * a.length:
            places.add(round(a.project(point), 7))
    measured = [(s, measure(s)) for s in sorted(places)]
    for (s0, m0), (s1, m1) in itertools.pairwise(list(measured)):
        if m0[0] * m1[0] < 0 and min(abs(m0[0]), abs(m1[0])) > 1e-7 and abs(m0[0] - m1[0]) < 1.5:
            s = root(lambda trial: 100 * measure(trial)[0], s0, s1)
            measured.append((s, measure(s)))
    for s, (angle, u, apart, middle) in measured:
        at_ends = min(s, a.length - s) < JOINED and min(abs(u), abs(b.length - u)) < JOINED
        beside = -JOINED < u < b.length + JOINED and not (at_ends and apart < 1.0)
        if beside and (abs(angle) < JOINED_ANGLE or (first.name, s) in open_ends):
            yield apart, middle
    for u in (0.0, b.length):
        if (second.name, u) in open_ends:
            s, left = a.locate(point := b.pose(u).point)
            if JOINED < s < a.length - JOINED:
                yield abs(left), point


def centers(analysis: Analysis) -> Iterator[Problem]:
    if not (rules := analysis.rules.named("centers", "ladder-centers")):
        return
    lines = [
        (line.part, line.shape) for line in all_lines(analysis.network) if isinstance(line.part, LaidTrack)
    ]
    shapes = [shape for _, shape in lines]
    open_ends = {
        (port.part, 0.0 if port.label == "start" else analysis.network.tracks[port.part].path.length)
        for port in analysis.graph.loose
        if port.label in ("start", "end")
    }
    reach = max(rule.least for rule in rules) + 2 * SAG
    pairs = shapely.STRtree(shapes).query(shapes, "dwithin", reach).T.tolist() if shapes else []
    for i, j in tracked(sorted((i, j) for i, j in pairs if i < j), "Checking track centers"):
        tracks = lines[i][0], lines[j][0]
        if rule := max(
            filter(None, (centers_rule(analysis, t) for t in tracks)), key=lambda r: r.least, default=None
        ):
            straight = all(
                len(t.path.segments) == 1 and t.path.segments[0].kind == "straight" for t in tracks
            )
            if (
                straight and shapes[i].distance(shapes[j]) > rule.least - HAIR / 2
            ):  # their polylines are exact
                continue
            first, second = sorted(tracks, key=lambda track: track.path.length)
            if found := min(
                _abreast(first, second, open_ends), key=lambda each: round(each[0], 6), default=None
            ):
                names = tracks[0].name, tracks[1].name
                what = Phrase("the centers of {} and {} are apart by", *names)
                yield from broken(rule, tracks[1].owner, names, found[1], what, found[0])


def _nearest(line: Line, shape: Any) -> tuple[float, complex]:
    """Shapely finds the place, and the true center line gives the distance."""
    _, (x, y) = shapely.get_coordinates(shapely.shortest_line(line.shape, shape))
    point = line.path.pose(line.path.project(complex(x, y))).point
    return float(shape.distance(shapely.Point(point.real, point.imag))), point


def _outside(line: Line, ground: Any) -> tuple[float, complex]:
    beyond = shapely.get_coordinates(shapely.segmentize(line.shape.difference(ground), 1.0))
    if not len(beyond):  # it lies on the boundary, within rounding
        return 0.0, line.path.start.point
    depths = shapely.distance(shapely.points(beyond), ground)
    return float(depths.max()), complex(*beyond[np.argmax(depths)])


def on_site(analysis: Analysis) -> Iterator[Problem]:
    """These hold with no rule set too. A main line may run through the site and on."""
    if not (site := analysis.layout.site):
        return
    lines, rules = all_lines(analysis.network), analysis.rules
    ground = area(site.boundary) if site.boundary else None
    edge = None if ground is None else ground.boundary
    for line in lines if ground is not None else ():
        part = line.part
        use = part.use if isinstance(part, LaidTrack) else analysis.use(part.host)
        if use == "main" or ground is None:
            continue
        rule = rules.find("site", use) or Rule(name="site", source="The site boundary")
        line = line._replace(shape=fine_near(line, edge))
        if ground.covers(line.shape) or (out := _outside(line, ground))[0] < JOINED / 4:
            if rule.least:
                found, where = _nearest(line, edge)
                what = Phrase("{} comes to the boundary within", part.name)
                yield from broken(rule, part.owner, (part.name,), where, what, found)
        else:
            phrase = Phrase("{} runs {:L} outside the site", part.name, out[0])
            yield Problem(
                "site", rule.severity, part.owner, phrase, out[1], None, (part.name,), -out[0], rule.least,
                source=rule.source,
            )  # fmt: skip
    rule, needed = obstacle_rule(analysis)
    obstacles = [area(ring) for ring in site.obstacles]
    if obstacles and lines:
        near = shapely.STRtree(obstacles).query([line.shape for line in lines], "dwithin", needed + SAG)
        for i, j in sorted(near.T.tolist()):
            part, (found, where) = lines[i].part, _nearest(lines[i], obstacles[j])
            what = Phrase("the center line of {} clears obstacle {} by", part.name, j + 1)
            yield from broken(rule, part.owner, (part.name,), where, what, found, needed)


def obstacle_rule(analysis: Analysis) -> tuple[Rule, float]:
    rule = analysis.rules.find("obstacle") or Rule(
        name="obstacle", source="Half the centers at the fouling point"
    )
    return rule, analysis.rules.clearance / 2 if rule.length is None else rule.length
