"""The ground that a train runs over: from a route on the plan, or typed."""

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..analysis import Analysis
from ..analysis.grade_rules import degrees_of, level_on
from ..analysis.routes import Route, shortest_route, spot_named
from ..analysis.speeds import Speeds
from ..layout.studies import Along, OnGrade
from ..units import InputError
from .working import Working

Vector = NDArray[np.float64]
CELLS = 1500


class Course(NamedTuple):
    places: Vector  # from its start
    heights: Vector  # at each place
    degrees: Vector  # of curve, between each place and the next
    limits: Sequence[tuple[float, float, float]] = ()  # from, to and speed
    marks: tuple[tuple[float, str], ...] = ()
    turning: float = 0.0  # all its changes of direction, in degrees
    level_assumed: bool = False

    @property
    def length(self) -> float:
        return float(self.places[-1])

    def felt(self, per_degree: float, train: float = 0.0) -> Vector:
        """The grade in each cell with its curve, as the mean over a train of that length behind it."""
        steps = np.diff(self.places)
        rises = np.diff(self.heights) + per_degree * self.degrees * steps
        if train <= 0:
            return rises / steps
        climbed = np.concatenate([[0.0], np.cumsum(rises)])
        heads = self.places[1:] - steps / 2
        tails = np.maximum(heads - train, 0.0)
        return np.asarray(
            (np.interp(heads, self.places, climbed) - np.interp(tails, self.places, climbed))
            / (heads - tails)
        )


def route_between(analysis: Analysis, start: str, end: str) -> Route:
    if not start or not end:
        raise InputError("give both from and to")
    route = shortest_route(analysis, spot_named(analysis, start), spot_named(analysis, end, end=True))
    if route.length < 1e-3:
        raise InputError("from and to are the same place")
    return route


def _cells(edges: Sequence[float], step: float) -> list[float]:
    pairs = ((a, b) for a, b in itertools.pairwise(edges) if b - a > 1e-6)
    return [s for a, b in pairs for s in np.linspace(a, b, math.ceil((b - a) / step) + 1)[1:].tolist()]


def course_of(analysis: Analysis, route: Route) -> Course:
    network, speeds = analysis.network, Speeds(analysis)
    places, rises, degrees, limits, marks = [0.0], list[float](), [], [], []
    first, assumed = None, False
    for passage in route.passages:
        run, path = places[-1], passage.path
        own = [0.0, *_cells([*path.starts, path.length], route.length / CELLS)]
        levels = [level_on(analysis, passage, s) for s in own]
        assumed, first = assumed or None in levels, levels[0] if first is None else first
        places += [run + s for s in own[1:]]
        rises += [(b or 0.0) - (a or 0.0) for a, b in itertools.pairwise(levels)]
        degrees += [degrees_of(path.curvature((a + b) / 2)) for a, b in itertools.pairwise(own)]
        marks += [(run, passage.part)] * (passage.kind != "track")
        for limit in speeds.curves(network.tracks[passage.track]) if passage.track else ():
            low, high = sorted(passage.way * (station - passage.station) for station in limit.span)
            limits += [(run + max(low, 0), run + min(high, path.length), limit.speed)] * (
                low < path.length and high > 0
            )
        if not passage.track:
            turnout = network.turnouts.get(passage.settings[-1][0])
            limits.append(
                (
                    run,
                    run + path.length,
                    speeds.branch(turnout).speed if turnout else speeds.speed(path.least_radius, 0.0),
                )
            )
    parts = route.path.segments
    headings = [heading for part in parts for heading in (part.start.heading, part.end.heading)]
    turning = sum(abs(part.end.heading - part.start.heading) for part in parts)
    turning += sum(
        abs(math.remainder(b - a, math.tau)) for a, b in zip(headings[1:-1:2], headings[2::2], strict=True)
    )
    heights = (first or 0.0) + np.concatenate([[0.0], np.cumsum(rises)])
    return Course(
        np.array(places), heights, np.array(degrees), limits, tuple(marks), math.degrees(turning), assumed
    )


def drawn_course(sheet: Working, start: str, end: str) -> Course:
    course = course_of(sheet.analysis, route_between(sheet.analysis, start, end))
    sheet.taken("Length of the route", course.length, "length", "the layout")
    if course.level_assumed:
        sheet.note("Track with no profile is taken to be level.")
    return course


def course_along(study: Along, sheet: Working) -> Course:
    if not study.lengths and not study.grades:
        if not study.from_ and not study.to:
            raise InputError("give from and to on the plan, or type lengths and grades")
        return drawn_course(sheet, study.from_, study.to)
    if len(study.lengths) != len(study.grades):
        raise InputError(
            f"there are {len(study.lengths)} lengths and {len(study.grades)} grades; give one grade for each"
        )
    edges = list(itertools.accumulate(study.lengths, initial=0.0))
    heights = list(
        itertools.accumulate((a * b for a, b in zip(study.lengths, study.grades, strict=True)), initial=0.0)
    )
    places = np.array([0.0, *_cells(edges, edges[-1] / CELLS)])
    return Course(places, np.interp(places, edges, heights), np.zeros(len(places) - 1))


def ruling_grade(study: OnGrade, sheet: Working, per_degree: float) -> float:
    """With curves counted as grade. One that is typed comes before the route's."""
    if study.grade is not None or not (study.from_ or study.to):
        grade = (study.grade or 0.0) + per_degree * math.degrees(study.degree or 0.0)
        return (
            sheet.step("Grade with its curve", "grade + degrees × grade for a degree", grade, "grade")
            if study.degree
            else grade
        )
    course, train = drawn_course(sheet, study.from_, study.to), sheet.layout.train_length or 0.0
    felt = course.felt(per_degree, train)
    whole = felt[course.places[1:] >= min(train, course.length)]
    over = "the mean under the design train" if train else "the steepest place, as there is no design train"
    return sheet.result("ruling_grade", "Ruling grade, with curves", over, float(whole.max()), "grade")
