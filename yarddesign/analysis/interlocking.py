"""Signaled routes, their conflicts, and a model of the locking: a design aid, not a certified one."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import shapely

from ..layout import Crossover, Signal
from ..layout.elements import SIGN
from ..network.graph import Passage
from ..progress import tracked
from ..units import InputError
from .analysis import Analysis
from .lines import SAG, polyline
from .routes import Route, Spot, cut, holds
from .signals import Lineside, way_from

MOST_ROUTES = 2000


class Signaled(NamedTuple):
    name: str
    signal: Signal
    route: Route
    switches: dict[str, str]  # how each must lie, with the partners of crossovers and any derails


def _partner(analysis: Analysis, switch: str) -> str:
    """The two switches of a crossover work together. Any other is its own partner."""
    turnout = analysis.network.turnouts.get(switch)
    if not turnout or not isinstance(analysis.layout.elements[turnout.owner], Crossover):
        return switch
    pairs = analysis.network.solved[turnout.owner].turnouts
    return pairs[pairs.index(turnout) ^ 1].name


def switch_settings(analysis: Analysis, route: Route) -> dict[str, str]:
    settings: dict[str, str] = {}
    for passage in route.passages:
        for name, lie in passage.settings:
            settings[name] = lie
            settings.setdefault(_partner(analysis, name), lie)
        for stop in analysis.stops.get(passage.track, ()):
            if stop.side and holds(passage, Spot(stop.track, stop.station)):
                settings[stop.name] = "off"
    return settings


def _routes_from(analysis: Analysis, lineside: Lineside, signal: Signal) -> Iterator[tuple[str, Route]]:
    """To the next stop signal that faces the same way, a buffer stop, or the end of track."""
    first = way_from(analysis, Spot(signal.on, signal.at), SIGN[signal.facing])
    stack: list[list[Passage]] = [[first]] if first else []
    while stack:
        *before, last = stack.pop()
        ends = [
            (along, s.name, s.at)
            for along, s in lineside.passed(last)
            if s.stops and (s is not signal or along > 1)
        ]
        ends += [
            (abs(stop.station - last.station), stop.name, stop.station)
            for stop in analysis.stops.get(last.track, ())
            if not stop.side and holds(last, Spot(stop.track, stop.station))
        ]
        if ends:
            yield min(ends)[1], Route([*before, cut(last, None, min(ends)[2])])
        elif not (onward := analysis.graph.after(last)):
            yield str(last.end), Route([*before, last])
        else:  # no route uses a turnout twice, which would need it to lie both ways
            used = {each.part for each in (*before, last) if each.settings}
            stack += (
                [*before, last, way] for way in onward[::-1] if way.part not in used and len(before) < 10_000
            )


def signaled_routes(analysis: Analysis, signals: Sequence[Signal]) -> list[Signaled]:
    lineside, found = Lineside(analysis, signals), dict[str, Signaled]()
    for signal in tracked([signal for signal in signals if signal.stops], "Finding routes"):
        for end, route in _routes_from(analysis, lineside, signal):
            name, number = f"{signal.name} to {end}", 1
            while (own := name + f" ({number})" * (number > 1)) in found:
                number += 1
            if route.length:
                found[own] = Signaled(own, signal, route, switch_settings(analysis, route))
            if len(found) > MOST_ROUTES:
                raise InputError(f"there are over {MOST_ROUTES} routes; add signals to divide them")
    return list(found.values())


def _share_track(first: Route, second: Route) -> bool:
    return any(
        a.part == b.part and (a.kind == "turnout" or a.track == b.track)
        and (a.kind != "track" or min(a.span[1], b.span[1]) - max(a.span[0], b.span[0]) > SAG)
        for a in first.passages
        for b in second.passages
    )  # fmt: skip


def conflicts(analysis: Analysis, routes: Sequence[Signaled]) -> dict[str, dict[str, str]]:
    """For each route, those that it excludes, and why. Each takes half the fouling centers either side."""
    lines = [polyline(each.route.path) for each in routes]
    strips = [line.buffer(analysis.rules.clearance / 2 - SAG, cap_style="flat") for line in lines]
    cores = [strip.buffer(-2 * SAG) for strip in strips]  # routes end to end only touch
    near = (
        {(i, j) for i, j in shapely.STRtree(cores).query(cores, "intersects").T.tolist()} if cores else set()
    )
    found: dict[str, dict[str, str]] = {each.name: {} for each in routes}
    for i, first in enumerate(tracked(routes, "Finding conflicts")):
        for j, second in enumerate(routes[:i]):
            if (i, j) in near:
                why = (
                    "track"
                    if _share_track(first.route, second.route)
                    else "cross"
                    if lines[i].crosses(lines[j])
                    else "foul"
                )
            elif any(second.switches.get(name, lie) != lie for name, lie in first.switches.items()):
                why = "switch"
            else:
                continue
            found[first.name][second.name] = found[second.name][first.name] = why
    return found


_WHY = {
    "track": "shares track with",
    "cross": "crosses",
    "foul": "fouls",
    "switch": "needs a switch that is locked by",
}


class Interlocking:
    """Signals rest at stop. One clears only while its route is set, which locks the route's switches."""

    def __init__(self, analysis: Analysis, signals: Sequence[Signal]) -> None:
        self.analysis, self.signals = analysis, signals
        self.routes = {each.name: each for each in signaled_routes(analysis, signals)}
        self.conflicts = conflicts(analysis, list(self.routes.values()))
        self.set: list[str] = []
        self.lies: dict[str, str] = {}  # a switch that is not here lies normal
        lineside = Lineside(analysis, signals)
        self._homes = {
            s.name: ahead[1].name
            for s in signals
            if s.form == "distant" and (ahead := lineside.next(s, ("home",)))
        }

    def refusal(self, name: str) -> str:
        other = next((other for other in self.set if other in self.conflicts[name]), None)
        return f"{name} {_WHY[self.conflicts[name][other]]} {other}" if other else ""

    def request(self, name: str) -> None:
        if why := self.refusal(name):
            raise InputError(why)
        self.lies |= self.routes[name].switches
        self.set += [name] * (name not in self.set)

    def release(self, name: str) -> None:
        self.set = [each for each in self.set if each != name]

    def locked_by(self, switch: str) -> str | None:
        return next((name for name in self.set if switch in self.routes[name].switches), None)

    def throw(self, switch: str) -> None:
        turnout = self.analysis.network.turnouts[switch]
        group = switch, _partner(self.analysis, switch)
        if holder := next(filter(None, map(self.locked_by, group)), None):
            raise InputError(f"{switch} is locked by {holder}")
        lies = ("normal", "reverse") if turnout.host else ("right", "left")
        self.lies |= dict.fromkeys(group, lies[self.lies.get(switch, lies[0]) == lies[0]])

    @property
    def clear(self) -> list[str]:
        """A distant signal follows its home."""
        cleared = [self.routes[name].signal.name for name in self.set]
        return cleared + [distant for distant, home in self._homes.items() if home in cleared]
