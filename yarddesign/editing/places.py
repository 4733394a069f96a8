"""The places that studies name stay on the same ground when their track is reversed, split or joined."""

from collections.abc import Callable, Mapping

from ..analysis import analyze
from ..analysis.routes import Spot, spot_named
from ..layout import Study
from ..network import Network
from ..units import InputError, format_station


def moved_studies(
    network: Network, tracks: Mapping[str, Callable[[float], Spot]], ends: Mapping[str, str]
) -> list[Study]:
    """`tracks` tell where each station goes; `ends` are new names, empty for an end that is one no more."""
    layout = network.layout

    def moved(text: str, last: bool) -> str:
        if layout.owner(text.strip()) not in tracks:
            return text
        try:
            spot = spot_named(analyze(network), text, end=last)
        except InputError:
            return text  # the study says what is wrong with it
        end = f"{spot.track}.{'end' if last else 'start'}" if text.strip() == spot.track else text.strip()
        if ends.get(end):
            return ends[end]
        if (new := tracks[spot.track](spot.station)) == spot and end not in ends:
            return text
        return f"{new.track} {format_station(new.station, layout.units, brief=True)}"

    return [each.with_places(moved) for each in layout.elements.values() if isinstance(each, Study)]
