"""Tangent-continuous straights and curves through measured points, by least squares."""

import cmath
import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..progress import tracked
from ..units import InputError
from .path import Path
from .pose import Pose

MOST_SEGMENTS = 9
MOST_POINTS = 2000
Vector = NDArray[np.float64]


class Fit(NamedTuple):
    path: Path
    order: list[int]  # of the points, along the path
    residuals: list[tuple[float, float]]  # distance along and to the left, in that order


def _in_order(points: Sequence[complex]) -> list[int]:
    """From one end, always on to the nearest point. It runs the way that the points were given."""
    places = np.array(points)

    def walk(first: int) -> list[int]:
        order, left = [first], np.ones(len(places), bool)
        for _ in range(len(places) - 1):
            left[order[-1]] = False
            order.append(int(np.argmin(np.where(left, np.abs(places - places[order[-1]]), np.inf))))
        return order

    order = walk(walk(int(np.argmax(np.abs(places - places.mean()))))[-1])
    return order if order[0] < order[-1] else order[::-1]


def _guesses(along: Vector, headings: Vector, most: int) -> list[list[int]]:
    """For each number of segments, where the headings, plotted against distance, are best broken."""
    count = len(along)
    cuts = sorted({round(i * count / min(count, 60)) for i in range(min(count, 60) + 1)})
    cost = {}
    for a, b in itertools.combinations(cuts, 2):
        x, y = along[a:b] - along[a:b].mean(), headings[a:b] - headings[a:b].mean()
        cost[a, b] = float(y @ y - (x @ y) ** 2 / (x @ x)) if b - a > 1 else np.inf
    best: dict[int, tuple[float, list[int]]] = {0: (0.0, [0])}
    found = []
    for _ in range(most):
        best = {
            b: min((total + cost[a, b], [*breaks, b]) for a, (total, breaks) in best.items() if a < b)
            for b in cuts
            if b > min(best, default=count)
        }
        if count in best and best[count][0] < np.inf:
            found.append(best[count][1])
    return found


class _Chain:
    """Its unknowns, scaled to be like meters: side shift, heading, lengths but the last, curvatures."""

    def __init__(self, points: Sequence[complex], along: Vector, curved: Sequence[bool]) -> None:
        self.points, self.along, self.curved, self.size = (
            points,
            along.tolist(),
            list(curved),
            float(along[-1]),
        )

    def path(self, values: Vector) -> Path:
        shift, heading, *rest = values.tolist()
        lengths = [max(length, 1e-3) for length in rest[: len(self.curved) - 1]]
        bows = iter(rest[len(lengths) :])
        lengths.append(max(self.size - sum(lengths), 1e-3))
        start = Pose(self.points[0], heading / self.size)
        ks = [next(bows) / self.size**2 if curved else 0.0 for curved in self.curved]
        return Path.chain(Pose(start.at(0, shift), start.heading), zip(lengths, ks, strict=True))

    def misses(self, values: Vector) -> Vector:
        path = self.path(values)
        return np.array([path.locate(p, s)[1] for p, s in zip(self.points, self.along, strict=True)])

    def solved(self, values: Vector) -> Vector:
        """Gauss-Newton, with steps halved until they help."""
        misses = self.misses(values)
        for _ in range(40):
            slopes = [(self.misses(values + 1e-4 * unit) - misses) / 1e-4 for unit in np.eye(len(values))]
            step = np.linalg.lstsq(np.array(slopes).T, -misses, rcond=1e-9)[0]
            for share in (1, 0.5, 0.2, 0.05, 0.01):
                if (trial := self.misses(values + share * step)) @ trial < misses @ misses:
                    break
            else:
                break
            gain, values, misses = misses @ misses - trial @ trial, values + share * step, trial
            if gain < 1e-7 * (misses @ misses) + 1e-16:
                break
        return values


def fit_track(given: Sequence[complex], form: str, tolerance: float) -> Fit:
    """`form` is straight, curve, or auto: the fewest segments that come within the tolerance."""
    if not (least := 3 if form == "curve" else 2) <= len(set(given)) <= MOST_POINTS:
        raise InputError(
            f"a fit takes from {least} to {MOST_POINTS} different points, and there are {len(set(given))}"
        )
    order = _in_order(given)
    points = [given[index] for index in order]
    distinct = list(dict.fromkeys(points))
    chords = np.diff(np.array(distinct))
    ends = np.concatenate([[0.0], np.cumsum(np.abs(chords))])
    along = np.array([ends[distinct.index(point)] for point in points])
    middles, headings, size = (ends[1:] + ends[:-1]) / 2, np.unwrap(np.angle(chords)), float(ends[-1])

    def attempt(
        curved: list[bool], lengths: Sequence[float], ks: Sequence[float], heading: float
    ) -> tuple[float, Path]:
        chain = _Chain(points, along, curved)
        bows = [k * size**2 for k, each in zip(ks, curved, strict=True) if each]
        values = chain.solved(np.array([0.0, heading * size, *lengths[:-1], *bows]))
        return float(np.abs(chain.misses(values)).max()), chain.path(values)

    best = attempt([False], [size], [0.0], cmath.phase(points[-1] - points[0]))
    most = {"straight": 0, "curve": 1}.get(form, min(MOST_SEGMENTS, (len(distinct) - 1) // 2))
    for cuts in tracked(_guesses(middles, headings, most), "Fitting"):
        if form == "auto" and best[0] <= tolerance:
            break
        lines = [np.polyfit(middles[a:b], headings[a:b], 1) for a, b in itertools.pairwise(cuts)]
        found = attempt(
            [True] * len(lines), np.diff(ends[cuts]).tolist(), [line[0] for line in lines], lines[0][1]
        )
        best = found if form == "curve" or found[0] < best[0] else best
    # Flattest first, each curve is made straight if the points allow it.
    for index in sorted(range(len(best[1].segments)), key=lambda i: abs(best[1].segments[i].curvature(0))):
        ks = [0.0 if i == index else part.curvature(0) for i, part in enumerate(best[1].segments)]
        if form == "auto" and len(ks) > 1:
            found = attempt(
                [bool(k) for k in ks], [p.length for p in best[1].segments], ks, best[1].start.heading
            )
            best = found if found[0] <= max(tolerance, best[0]) else best
    places = [best[1].locate(point, s) for point, s in zip(points, along.tolist(), strict=True)]
    first, last = min(s for s, _ in places), max(s for s, _ in places)
    return Fit(Path.join(best[1].slice(first, last)), order, [(s - first, left) for s, left in places])
