"""Tracks that cross where no crossing is declared."""

from collections.abc import Iterator

import numpy as np
import shapely

from ..layout import Crossing
from ..network import LaidTrack, LaidTurnout, Network, Problem
from ..network.crossings import meeting_places
from ..progress import tracked
from ..units import Phrase
from .lines import Line, all_lines

_AT_END = 0.01  # meters: lines that meet this near an end are joined, or just touch


def _related(first: Line, second: Line) -> bool:
    """A branch leaves its own host, and its fellow in a three-way, without crossing it."""
    return any(
        isinstance(a, LaidTurnout)
        and (a.host == b.name or (isinstance(b, LaidTurnout) and a.owner == b.owner and (a is b or a.group)))
        for a, b in ((first.part, second.part), (second.part, first.part))
    )


def undeclared_crossings(network: Network) -> Iterator[Problem]:
    if not (lines := all_lines(network)):
        return
    shapes = [line.shape for line in lines]
    declared = [crossing.point for solved in network.parts() for crossing in solved.crossings]
    failed = {
        frozenset(element.tracks)
        for element in network.layout.elements.values()
        if isinstance(element, Crossing) and network.solved[element.name].failure
    }
    pairs = [(i, j) for i, j in shapely.STRtree(shapes).query(shapes, "intersects").T.tolist() if i < j]
    pairs = _away_from_ends(lines, [pair for pair in pairs if not _related(lines[pair[0]], lines[pair[1]])])
    pairs += [(i, i) for i, simple in enumerate(shapely.is_simple(shapes)) if not simple]
    for first, second in ((lines[i], lines[j]) for i, j in tracked(sorted(pairs), "Checking")):
        names = first.part.name, second.part.name
        if _related(first, second) or frozenset(names) in failed:
            continue
        places = meeting_places(first.path, second.path)
        for s, u in places:
            point = first.path.pose(s).point
            if min(s, u, first.path.length - s, second.path.length - u) < _AT_END or any(
                abs(point - p) < _AT_END for p in declared
            ):
                continue
            if isinstance(first.part, LaidTrack) and isinstance(second.part, LaidTrack):
                fix = Crossing(
                    name=network.layout.free_name("D"), tracks=names, near=point if len(places) > 1 else None
                )
                phrase = Phrase(
                    "{} crosses {} with no crossing; add one, or mark it as passing over", *names[::-1]
                )
                yield Problem("crossing", "error", second.part.owner, phrase, point, fix)
            elif not _bridged(first, second, network):
                yield Problem(
                    "crossing",
                    "error",
                    second.part.owner,
                    Phrase("{} runs across {}, within a turnout", *names[::-1]),
                    point,
                )


def _away_from_ends(lines: list[Line], pairs: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """The quick way out for the usual case: two lines end to end, crossing by a rounding error."""
    shapes = np.array([line.shape for line in lines])
    ends = np.array([(line.path.start.point, line.path.end.point) for line in lines])
    first, second = np.array(pairs, int).reshape(-1, 2).T
    met, index = shapely.get_coordinates(
        shapely.intersection(shapes[first], shapes[second]), return_index=True
    )
    inner = abs(ends[first[index]] - met.view(complex)).min(axis=1) > _AT_END
    return [pairs[each] for each in sorted(set(index[inner].tolist()))]


def _bridged(first: Line, second: Line, network: Network) -> bool:
    """A track that passes over a turnout's host passes over its branch too."""
    names = {
        line.part.host if isinstance(line.part, LaidTurnout) else line.part.name for line in (first, second)
    }
    return any(
        isinstance(e, Crossing) and e.form == "over" and set(e.tracks) == names
        for e in network.layout.elements.values()
    )
