"""Split, trim, extend, join and reverse tracks. Whatever lies on them stays where it is."""

import dataclasses
from collections.abc import Callable
from typing import Any

from ..analysis import analyze
from ..analysis.routes import Spot
from ..geometry import Path, wrap
from ..geometry.tolerance import JOINED, NEGLIGIBLE, PARALLEL
from ..layout import BufferStop, Element, Layout, Profile, Track, Vertex
from ..layout.elements import OPPOSITE
from ..network import LaidTrack, Network
from ..records import fields_of
from ..units import FitError, InputError
from .explode import fixed_track
from .places import moved_studies


def plain_track(network: Network, name: str) -> tuple[Track, LaidTrack]:
    laid = network.tracks.get(name)
    element = network.layout.elements[laid.owner if laid else name]
    if not isinstance(element, Track):
        advice = "; explode it first" if network.solved[element.name].tracks else ""
        raise InputError(f'"{element.name}" is a {element.noun()}, not a plain track{advice}')
    if not laid:
        raise InputError(f'"{name}" is not solved')
    return element, laid


def _users(network: Network, name: str) -> list[Element]:
    """Profiles come with all their elevations, which hold whichever way the track then runs."""
    layout = network.layout
    users = (e for e in layout.elements.values() if name in map(layout.owner, e.references()))
    return [analyze(network).levels.fixed(e) if isinstance(e, Profile) else e for e in users]


def _pinned_down(element: Element, track: LaidTrack) -> Element:
    """A track beside the whole of another says from where to where, before that changes."""
    if isinstance(element, Track) and element.beside == track.name:
        first, last = element.from_, element.to
        return dataclasses.replace(
            element,
            from_=track.station if first is None else first,
            to=track.end_station if last is None else last,
        )
    return element


def _restationed(
    element: Element, old: LaidTrack, new: str, station: Callable[[float], float], turned: bool
) -> Element:
    """The element, placed by the stations of the track that takes the place of `old`."""
    element, changes = _pinned_down(element, old), dict[str, Any]()
    placing = element.references()[-1 if element.kind == "connection" else 0]
    for field in fields_of(type(element)) if placing == old.name else ():
        value = getattr(element, field.name)
        if field.kind == "station" and field.name != "station" and value is not None:
            changes[field.name] = station(value)
        elif turned and field.name in ("side", "facing", "end") and value:
            changes[field.name] = OPPOSITE[value]
    if isinstance(element, Profile):
        points = [dataclasses.replace(point, at=station(point.at)) for point in element.points]
        changes["points"] = tuple(points[:: -1 if turned else 1])
    names = {old.name: new} | {
        f"{old.name}.{end}": f"{new}.{OPPOSITE[end] if turned else end}" for end in ("start", "end")
    }
    return dataclasses.replace(element, **changes).with_references(lambda each: names.get(each, each))


def resized(network: Network, name: str, first: float, last: float) -> Track:
    """The track between two of its stations, which may lie beyond its ends."""
    element, track = plain_track(network, name)
    if last - first < JOINED:
        raise InputError("that would leave no track")
    a, b = first - track.station, last - track.station
    path, segments = track.path.slice(a, b), track.path.segments
    if element.beside:
        host = network.tracks[element.beside]
        ends = [host.locate(pose.point)[0] for pose in (path.start, path.end)]
        if all(host.station - NEGLIGIBLE <= end <= host.end_station + NEGLIGIBLE for end in ends):
            return dataclasses.replace(element, from_=ends[0], to=ends[1], station=first)
    on_straights = (not a or (segments[0].kind == "straight" and a < segments[0].length)) and (
        last == track.end_station or (segments[-1].kind == "straight" and b > track.path.starts[-1])
    )
    if (
        element.points
        and on_straights
        and sum(bool(v.curve_radius) for v in element.points) == len(element.points) - 2
    ):
        start, end = (Vertex(east=pose.point.real, north=pose.point.imag) for pose in (path.start, path.end))
        return dataclasses.replace(element, points=(start, *element.points[1:-1], end), station=first)
    port = element.start if isinstance(element.start, str) and not a else None
    return dataclasses.replace(fixed_track(LaidTrack(name, name, path, first), port), **element.traits())


def trimmed(network: Network, name: str, first: float, last: float) -> Layout:
    """Also for extending."""
    return network.layout.replace(resized(network, name, first, last))


def _stations_used(network: Network, element: Element, track: LaidTrack) -> list[float]:
    solved = network.solved[element.name]
    used = [station for claim in solved.claims if claim.track == track.name for station in claim[:2]]
    used += [stop.station for stop in solved.stops if stop.track == track.name]
    used += [track.locate(crossing.point)[0] for crossing in solved.crossings if element.kind == "crossing"]
    if element.references()[0] == track.name or element.kind == "connection":
        values = (
            getattr(element, f.name)
            for f in fields_of(type(element))
            if f.kind == "station" and f.name != "station"
        )
        used += [value for value in values if value is not None]
    if element.kind == "connection" and solved.tracks:
        used.append(track.locate(solved.tracks[0].path.end.point)[0])
    return used


def split(network: Network, name: str, station: float) -> Layout:
    """The second part gets a new name and keeps the stationing."""
    layout, (element, track) = network.layout, plain_track(network, name)
    if not track.station + JOINED < station < track.end_station - JOINED:
        raise InputError("pick a place between the track's ends")
    new = layout.free_name("Track ")
    rest = LaidTrack(new, new, track.path.slice(station - track.station, track.path.length), station)
    changed: list[Element] = [resized(network, name, track.station, station)]
    for user in (_pinned_down(user, track) for user in _users(network, name)):
        if isinstance(user, Profile):  # both parts keep the whole of it
            changed += [user, dataclasses.replace(user, name=layout.name_like(f"{new} profile"), on=new)]
            continue
        used = _stations_used(network, user, track) if name in user.references() else []
        if used and min(used) < station - NEGLIGIBLE and max(used) > station + NEGLIGIBLE:
            if not isinstance(user, Track) or network.solved[user.name].failure:
                raise InputError(
                    f"{user.name} lies on both sides of that place; split elsewhere, or explode it"
                )
            changed.append(dataclasses.replace(fixed_track(network.tracks[user.name]), **user.traits()))
            continue
        names = {f"{name}.end": f"{new}.end"} | (
            {name: new} if used and max(used) > station + NEGLIGIBLE else {}
        )
        changed.append(user.with_references(lambda each, names=names: names.get(each, each)))  # type: ignore[misc]
    changed += moved_studies(
        network,
        {name: lambda s: Spot(new if s > station else name, s)},
        {f"{name}.end": f"{new}.end"},
    )
    return layout.replace(*changed).add(
        dataclasses.replace(fixed_track(rest, f"{name}.end"), **element.traits())
    )


def reverse(network: Network, name: str) -> Layout:
    layout, (element, track) = network.layout, plain_track(network, name)
    if element.equations:
        raise InputError(
            f'"{name}" has station equations, which reversing would make wrong; remove them first'
        )
    if element.points:
        points = tuple(
            v if v.spiral_out is None else dataclasses.replace(v, spiral=v.spiral_out, spiral_out=v.spiral)
            for v in element.points[::-1]
        )
        element = dataclasses.replace(element, points=points)
    elif element.beside:
        pinned = _pinned_down(element, network.tracks[element.beside])
        assert isinstance(pinned, Track)
        element = dataclasses.replace(pinned, from_=pinned.to, to=pinned.from_)
    else:
        element = dataclasses.replace(
            fixed_track(dataclasses.replace(track, path=track.path.reversed())), **element.traits()
        )
    total = track.station + track.end_station
    return layout.replace(
        element,
        *(_restationed(user, track, name, lambda s: total - s, True) for user in _users(network, name)),
        *moved_studies(
            network,
            {name: lambda s: Spot(name, total - s)},
            {f"{name}.{end}": f"{name}.{OPPOSITE[end]}" for end in ("start", "end")},
        ),
    )


def join(network: Network, name: str, other: str) -> Layout:
    """One track with the name, direction and stations of the first."""
    layout, (element, first), (_, second) = (
        network.layout,
        plain_track(network, name),
        plain_track(network, other),
    )
    pairs = [(f"{name}.{a}", f"{other}.{b}") for a in ("end", "start") for b in ("start", "end")]
    own, theirs = min(pairs, key=lambda pair: abs(network.port(pair[0]).point - network.port(pair[1]).point))
    a, b = network.port(own), network.port(theirs).flipped()
    gap, kink = abs(a.point - b.point), abs(wrap(a.heading - b.heading))
    if gap > 10 * NEGLIGIBLE or kink > 10 * PARALLEL:
        raise FitError(
            "the nearest ends are {:L} apart and differ by {:A}; use a connection to bridge them", gap, kink
        )
    after, turned = own.endswith(".end"), own.rpartition(".")[2] == theirs.rpartition(".")[2]
    piece = second.path.reversed() if turned else second.path
    begins = first.end_station if after else first.station - piece.length
    path = Path.join(first.path, piece) if after else Path.join(piece, first.path)

    def station(s: float) -> float:
        return begins + (second.end_station - s if turned else s - second.station)

    changed, gone = list[Element](), [other]
    for user in {
        user.name: user
        for user in _users(network, name) + _users(network, other)
        if user.name not in (name, other)
    }.values():
        if isinstance(user, BufferStop) and f"{user.on}.{user.end}" in (own, theirs):
            gone.append(user.name)
        elif {own, theirs} & set(user.references()) or {name, other} <= set(user.references()):
            raise InputError(
                f"{user.name} is laid from the joint or between the two tracks, so they must stay two"
            )
        else:
            changed.append(_restationed(_pinned_down(user, first), second, name, station, turned))
    leader = element if after else None if turned else layout.elements[other]
    port = leader.start if isinstance(leader, Track) and isinstance(leader.start, str) else None
    if port and layout.owner(port) in {name, other, *layout.dependents([name, other])}:
        port = None
    if len(profiles := [each for each in changed if isinstance(each, Profile)]) > 1:
        ours, theirs_ = (
            [(round(p.at, 4), p.elevation, p.curve) for p in each.points] for each in profiles[:2]
        )
        if ours != theirs_:
            raise InputError("both tracks have a profile, and the two differ; remove one of them first")
        gone.append(profiles[1].name)
    far = f"{other}.{OPPOSITE[theirs.rpartition('.')[2]]}"
    changed += moved_studies(
        network, {name: lambda s: Spot(name, s), other: lambda s: Spot(name, station(s))}, {far: own, own: ""}
    )
    joined = fixed_track(LaidTrack(name, name, path, min(first.station, begins)), port)
    if getattr(layout.elements[other], "equations", ()) not in ((), element.equations):
        raise InputError(f'"{other}" has station equations, which joining would lose; remove them first')
    return layout.replace(dataclasses.replace(joined, **element.traits()), *changed).remove(gone)
