"""Cutting elements loose from what they are laid from, with nothing moving."""

import dataclasses
from collections.abc import Collection, Iterable

from ..geometry import Path
from ..layout import Connection, Element, Equilateral, Ladder, Layout, Place, Siding, Track
from ..network import LaidTrack, Network, solve
from .explode import fixed_track, with_parts


def _lost(layout: Layout, element: Element, gone: Collection[str]) -> list[str]:
    return [reference for reference in element.references() if layout.owner(reference) in gone]


def _in_parts(network: Network, gone: Collection[str], names: Iterable[str]) -> Network:
    """Those that take their whole shape from what goes are exploded first."""
    layout = network.layout
    for element in (network.layout.elements[name] for name in names):
        solved = network.solved[element.name]
        if (
            isinstance(element, Ladder | Siding | Connection)
            and not solved.failure
            and _lost(network.layout, element, gone)
        ):
            layout = with_parts(layout, element, solved)
    return solve(layout, network)


def _freed(network: Network, layout: Layout, element: Element, lost: list[str]) -> Layout:
    solved = network.solved[element.name]
    if isinstance(element, Track):
        track = solved.tracks[0]
        start = Place.of(track.path.start)
        return layout.replace(
            dataclasses.replace(element, start=start) if element.segments else fixed_track(track)
        )
    if not solved.turnouts:  # a derail, buffer stop or crossing means nothing without its track
        return layout.remove([element.name])
    for reference in lost:
        name = layout.free_name("Track ")
        if isinstance(element, Equilateral):
            port, length = network.port(reference), layout.gauge
            piece, new = LaidTrack(name, name, Path.chain(port, [(length,)]).slice(-length, 0)), f"{name}.end"
        else:
            host, claims = network.tracks[reference], [c for c in solved.claims if c.track == reference]
            # With the bit before the points at which the center lines part.
            low, high = min(c.low for c in claims) - layout.gauge, max(c.high for c in claims) + layout.gauge
            low, high = max(low, host.station), min(high, host.end_station)
            piece, new = (
                LaidTrack(name, name, host.path.slice(low - host.station, high - host.station), low),
                name,
            )
        element = element.with_references(lambda each, old=reference, new=new: new if each == old else each)  # type: ignore[misc]
        layout = layout.add(fixed_track(piece)).replace(element)
    return layout


def cut_loose(network: Network, gone: Collection[str], names: Collection[str]) -> Layout:
    """Free `names` from the elements `gone`. A turnout keeps the piece of track that it lies in."""
    before = network.layout.elements.keys()
    network = _in_parts(network, gone, names)
    layout = network.layout
    for element in network.layout.elements.values():
        ours = element.name in names or element.name not in before
        if (
            ours
            and not network.solved[element.name].failure
            and (lost := _lost(network.layout, element, gone))
        ):
            layout = _freed(network, layout, element, lost)
    return layout


def delete(network: Network, names: Collection[str], *, keep_dependents: bool) -> Layout:
    dependents = network.layout.dependents(names)
    if keep_dependents:
        return cut_loose(network, set(names), set(dependents)).remove(names)
    return network.layout.remove([*names, *dependents])


def standing_alone(network: Network, names: Collection[str]) -> tuple[Layout, list[str]]:
    """The layout with those elements cut loose from all others, and what they have become."""
    others = network.layout.elements.keys() - set(names)
    layout = cut_loose(network, others, set(names))
    return layout, [name for name in layout.elements if name not in others]
