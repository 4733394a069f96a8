"""The elevation of every track: from its own profile, or else from what it is laid from."""

import dataclasses

from ..geometry.tolerance import JOINED
from ..geometry.vertical import Break, Vertical
from ..layout import Connection, Element, Equilateral, Profile
from ..network import LaidTrack, LaidTurnout, Network, Problem, Solved
from ..units import Phrase


class Levels:
    def __init__(self, network: Network) -> None:
        self.network = network
        self.of: dict[str, Vertical] = {}  # by track; one with no level is left out
        self.profiles: dict[str, Profile] = {}
        self.problems: list[Problem] = []
        for each in (remark for solved in network.parts() for remark in solved.remarks):
            if isinstance(each, Profile) and self.profiles.setdefault(each.on, each) is not each:
                self._refuse(each, Phrase("{} has a profile already", each.on))
        # Elements were solved after those that they name; within one, ladder tracks carry the rest.
        for name, solved in network.solved.items() if self.profiles else ():
            for track in sorted(solved.tracks, key=lambda track: track.role != "ladder"):
                if track.path.length > JOINED and (
                    found := self._level(network.layout.elements[name], solved, track)
                ):
                    self.of[track.name] = found

    def _refuse(self, profile: Profile, phrase: Phrase) -> None:
        where = self.network.tracks[profile.on].path.start.point
        self.problems.append(Problem("profile", "error", profile.name, phrase, where))

    def at(self, track: str | None, point: complex, near: float | None = None) -> tuple[float, float] | None:
        """Elevation and grade of a track abreast of a point."""
        if track is None or track not in self.of:
            return None
        return self.of[track].at(self.network.tracks[track].locate(point, near)[0])

    def in_turnout(self, turnout: LaidTurnout, point: complex) -> tuple[float, float] | None:
        """A turnout lies in its host's plane. The grade is seen from its points."""
        element = self.network.layout.elements[turnout.owner]
        if isinstance(element, Equilateral):
            start = self._port(element.start)
            return start and (start[0] + start[1] * turnout.frame.local(point).real, start[1])
        found = self.at(turnout.host, point, turnout.at)
        return found and (found[0], found[1] * turnout.facing)

    def _port(self, port: str) -> tuple[float, float] | None:
        """Elevation, and grade outward."""
        (part, _, label), point = port.rpartition("."), self.network.port(port).point
        if label not in ("start", "end"):
            return self.in_turnout(self.network.turnouts[part], point)
        track = self.network.tracks[part]
        found = self.at(part, point, track.end_station if label == "end" else track.station)
        return found and (found[0], found[1] * (1 if label == "end" else -1))

    def _end(self, element: Element, solved: Solved, point: complex) -> tuple[float, float] | None:
        for turnout in solved.turnouts:
            if abs(turnout.branch_end.point - point) < JOINED:
                return self.in_turnout(turnout, point)
        for lead in (track for track in solved.tracks if track.role == "ladder" and track.name in self.of):
            if abs(lead.path.end.point - point) < JOINED:
                return self.at(lead.name, point, lead.end_station)
        for reference in element.references():
            if reference in self.network.tracks:
                if isinstance(element, Connection) and point == solved.tracks[0].path.end.point:
                    return self.at(reference, point)
            elif abs(self.network.port(reference).point - point) < JOINED:
                return self._port(reference)
        return None

    def _beside(self, host: LaidTrack, track: LaidTrack) -> list[Break]:
        """The host's grades, carried square across."""
        a, b = (host.locate(pose.point)[0] for pose in (track.path.start, track.path.end))
        if abs(b - a) < JOINED:
            return []
        first, *inner, last = self.of[host.name].between(min(a, b), max(a, b)).breaks[:: 1 if b > a else -1]
        breaks = [first._replace(station=track.station)]
        for each in inner:
            ends = [track.locate(host.pose(each.station + way * each.curve / 2).point)[0] for way in (-1, 1)]
            low = max(min(ends), breaks[-1].station + breaks[-1].curve / 2)
            high = min(max(ends), track.end_station)
            if breaks[-1].station + JOINED < (low + high) / 2 < track.end_station - JOINED:
                breaks.append(Break((low + high) / 2, each.elevation, max(high - low, 0.0)))
        return [*breaks, last._replace(station=track.end_station)]

    def _inherited(self, element: Element, solved: Solved, track: LaidTrack) -> Vertical | None:
        start, end = (self._end(element, solved, pose.point) for pose in (track.path.start, track.path.end))
        host = None if isinstance(element, Connection) else next(iter(element.references()), None)
        breaks = (
            self._beside(self.network.tracks[host], track) if host is not None and host in self.of else []
        )
        if not breaks and (start or end):  # it goes on at the grade that it is given
            known, sign, at = (start, 1, track.station) if start else (end, -1, track.end_station)
            assert known
            breaks = [
                Break(s, known[0] + sign * known[1] * (s - at)) for s in (track.station, track.end_station)
            ]
        if not breaks:
            return None
        # Tilted, to meet the turnouts or tracks at its two ends.
        first = start[0] - breaks[0].elevation if start else 0.0
        last = end[0] - breaks[-1].elevation if end else first
        tilt = (last - first) / track.path.length
        return Vertical(
            b._replace(elevation=b.elevation + first + tilt * (b.station - track.station)) for b in breaks
        )

    def _level(self, element: Element, solved: Solved, track: LaidTrack) -> Vertical | None:
        inherited = self._inherited(element, solved, track)
        if not (profile := self.profiles.get(track.name)):
            return inherited
        breaks: list[Break] = []
        for number, point in enumerate(profile.points, 1):
            if point.elevation is not None:
                elevation = point.elevation
            elif point.grade is not None:
                elevation = breaks[-1].elevation + point.grade * (point.at - breaks[-1].station)
            elif inherited:
                elevation = inherited.elevation(point.at)
            else:
                self._refuse(
                    profile,
                    Phrase("point {} needs an elevation, as {} has no host with a level", number, track.name),
                )
                return None
            breaks.append(Break(point.at, elevation, point.curve))
        return Vertical(breaks)

    def fixed(self, profile: Profile) -> Profile:
        """With every point given by its elevation."""
        if self.profiles.get(profile.on) is not profile or profile.on not in self.of:
            return profile
        pairs = zip(profile.points, self.of[profile.on].breaks, strict=True)
        return dataclasses.replace(
            profile, points=tuple(dataclasses.replace(p, elevation=b.elevation, grade=None) for p, b in pairs)
        )
