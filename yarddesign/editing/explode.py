"""Elements taken apart, or cut loose, with every part left exactly where it is."""

import dataclasses
from collections.abc import Iterable, Iterator

from ..geometry import Pose, wrap
from ..geometry.tolerance import NEGLIGIBLE, PARALLEL
from ..layout import (
    BufferStop,
    Connection,
    Crossing,
    Crossover,
    Element,
    Ladder,
    Layout,
    Place,
    Siding,
    Track,
    Turnout,
)
from ..layout.elements import facing_of, side_of
from ..network import LaidTrack, Network, Solved
from ..units import InputError
from .describe import stretches_of

COMPOSITE = (Ladder, Siding, Crossover, Connection)


def fixed_track(track: LaidTrack, start: str | None = None) -> Track:
    """As plain segments, from a port or else from where it is."""
    return Track(
        name=track.name,
        start=start or Place.of(track.path.start),
        use=track.use,
        station=track.station,
        segments=stretches_of(track.path),
    )


def _port_at(pose: Pose, ports: dict[str, Pose]) -> str | None:
    for name, port in ports.items():
        if (
            abs(port.point - pose.point) < 10 * NEGLIGIBLE
            and abs(wrap(port.heading - pose.heading)) < 10 * PARALLEL
        ):
            return name
    return None


def parts_as_elements(element: Element, solved: Solved) -> Iterator[Element]:
    """Each part keeps its name, so what is laid from it stays."""
    turnouts = [turnout for turnout in solved.turnouts if turnout.host]
    ports = {f"{turnout.name}.branch": turnout.branch_end for turnout in turnouts}
    ports |= {f"{track.name}.end": track.path.end for track in solved.tracks}
    for track in (track for track in solved.tracks if track.path.length):
        start = _port_at(track.path.start, {n: p for n, p in ports.items() if n != f"{track.name}.end"})
        yield dataclasses.replace(
            fixed_track(track, element.from_ if isinstance(element, Connection) else start),
            **element.traits(),
        )
    for turnout in turnouts:
        yield Turnout(
            name=turnout.name, type=turnout.design.type.name, on=turnout.host or "", at=turnout.at,
            hand=side_of(turnout.hand), facing=facing_of(turnout.facing),
        )  # fmt: skip
    for crossing in solved.crossings:
        if crossing.spans:
            yield Crossing(name=crossing.name, tracks=tuple(span[2] for span in crossing.spans))
    for stop in solved.stops:
        yield BufferStop(name=stop.name, on=stop.track)


def with_parts(layout: Layout, element: Element, solved: Solved) -> Layout:
    special = {
        t.design.type.name: t.design.type
        for t in solved.turnouts
        if t.design.type.name not in element.type_names()
    }
    layout = dataclasses.replace(layout, types={**layout.types, **special})
    return layout.remove([element.name]).add(*parts_as_elements(element, solved))


def explode(network: Network, names: Iterable[str]) -> Layout:
    layout = network.layout
    for element in (layout.elements[name] for name in names):
        if isinstance(element, COMPOSITE):
            solved = network.solved[element.name]
            if solved.failure:
                raise InputError(f'"{element.name}" is not solved, so it has no parts to explode into.')
            for crossing in solved.crossings:
                # A crossing of its own must lie wholly on its two tracks.
                if (
                    sum(high - low for low, high, _ in crossing.spans)
                    < sum(r.length for r in crossing.routes) - NEGLIGIBLE
                ):
                    raise InputError(
                        f'The diamond of "{element.name}" reaches into its turnouts; it stays whole.'
                    )
            layout = with_parts(layout, element, solved)
    return layout
