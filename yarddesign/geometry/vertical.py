"""Grades joined by parabolas."""

import bisect
import itertools
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .tolerance import NEGLIGIBLE


class Break(NamedTuple):
    """Where two grades meet, with the length of the curve between them."""

    station: float
    elevation: float
    curve: float = 0.0


class Slope(NamedTuple):
    """A constant grade, or a parabola from one grade to another."""

    station: float
    length: float
    elevation: float
    grade: float
    end_grade: float

    def at(self, station: float) -> tuple[float, float]:
        run = station - self.station
        grade = self.grade + (self.end_grade - self.grade) * run / self.length
        return self.elevation + run * (self.grade + grade) / 2, grade


class Vertical:
    """Beyond its ends it goes on at their grades."""

    def __init__(self, breaks: Iterable[Break]) -> None:
        self.breaks = list(breaks)
        self.grades = [
            (b.elevation - a.elevation) / (b.station - a.station) for a, b in itertools.pairwise(self.breaks)
        ]
        self.slopes = [slope for slope in self._slopes() if slope.length > NEGLIGIBLE]
        self._starts = [slope.station for slope in self.slopes]

    def _slopes(self) -> Iterator[Slope]:
        for index, ((a, b), grade) in enumerate(
            zip(itertools.pairwise(self.breaks), self.grades, strict=True)
        ):
            start, end = a.station + a.curve / 2, b.station - b.curve / 2
            yield Slope(start, end - start, a.elevation + grade * a.curve / 2, grade, grade)
            if b.curve:
                yield Slope(end, b.curve, b.elevation - grade * b.curve / 2, grade, self.grades[index + 1])

    def at(self, station: float) -> tuple[float, float]:
        """Elevation and grade."""
        first, last = self.breaks[0], self.breaks[-1]
        if not first.station < station < last.station:
            end, grade = (first, self.grades[0]) if station <= first.station else (last, self.grades[-1])
            return end.elevation + grade * (station - end.station), grade
        return self.slopes[max(bisect.bisect_right(self._starts, station) - 1, 0)].at(station)

    def elevation(self, station: float) -> float:
        return self.at(station)[0]

    def between(self, low: float, high: float) -> "Vertical":
        """The same line from one station to another; a parabola that is cut stays on its curve."""
        inner = []
        for each in self.breaks[1:-1]:
            a, b = max(each.station - each.curve / 2, low), min(each.station + each.curve / 2, high)
            if b - a > 1e-3:
                elevation, grade = self.at(a)
                inner.append(Break((a + b) / 2, elevation + grade * (b - a) / 2, b - a))
            elif low + 1e-3 < each.station < high - 1e-3:
                inner.append(each._replace(curve=0.0))
        return Vertical([Break(low, self.elevation(low)), *inner, Break(high, self.elevation(high))])
