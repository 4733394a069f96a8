"""Every center line as an alignment, the way that LandXML and IFC both want it."""

from collections.abc import Iterator
from typing import NamedTuple

from ..analysis import analyze
from ..geometry import Path, Segment
from ..geometry.approximate import plain_segments
from ..geometry.vertical import Break, Vertical
from ..layout import Equation
from ..network import Network


class Alignment(NamedTuple):
    name: str
    station: float
    segments: list[Segment]
    vertical: Vertical | None
    equations: tuple[Equation, ...] = ()

    @property
    def length(self) -> float:
        return sum(part.length for part in self.segments)


def alignments(network: Network) -> Iterator[Alignment]:
    """Tracks, then the branches of turnouts and the curves of slips."""
    levels = analyze(network).levels

    def short(name: str, path: Path, ends: list[tuple[float, float] | None]) -> Alignment:
        breaks = [Break(s, end[0]) for s, end in zip((0.0, path.length), ends, strict=True) if end]
        return Alignment(name, 0.0, plain_segments(path), Vertical(breaks) if len(breaks) == 2 else None)

    for track in (track for solved in network.parts() for track in solved.tracks if track.path.length):
        vertical = (
            levels.of[track.name].between(track.station, track.end_station)
            if track.name in levels.of
            else None
        )
        equations = getattr(network.layout.elements[track.owner], "equations", ())
        yield Alignment(track.name, track.station, plain_segments(track.path), vertical, equations)
    for solved in network.parts():
        for turnout in solved.turnouts:
            names = ["branch"] if turnout.host else ["left", "right", "approach"]
            for name, path in zip(
                names, [*(leg for leg, _ in turnout.legs), *turnout.approach], strict=False
            ):
                yield short(
                    f"{turnout.name} {name}",
                    path,
                    [levels.in_turnout(turnout, p.point) for p in (path.start, path.end)],
                )
        for crossing in solved.crossings:
            for number, slip in enumerate(crossing.slips, 1):
                yield short(
                    f"{crossing.name} slip {number}",
                    slip,
                    [levels.at(crossing.spans[0][2], p.point) for p in (slip.start, slip.end)],
                )
