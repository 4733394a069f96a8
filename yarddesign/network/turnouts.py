"""Turnouts in a track."""

from ..layout import Turnout
from ..layout.elements import SIGN
from ..turnouts import Design, bend, solve_type
from ..units import FitError, InputError
from .network import Network
from .parts import LaidTrack, LaidTurnout, Solved
from .solve import lay
from .tracks import require_on


def place(
    name: str, owner: str, design: Design, host: LaidTrack, at: float, hand: int, facing: int
) -> LaidTurnout:
    """Without asking whether it is on the track, so that a search may pass the ends."""
    pose = host.pose(at)
    shape = bend(design, host.path, at - host.station, facing, hand)
    return LaidTurnout(
        name, owner, shape, pose if facing > 0 else pose.flipped(), hand, host.name, at, facing
    )


def shorter_type(network: Network, design: Design, room: float) -> str:
    """A clause naming the flattest type of the same family that is at most `room` long."""
    family = network.catalog.families.get(design.type.name.partition("/")[0])
    for kind in sorted(family.types if family else (), key=lambda kind: kind.angle):
        try:
            if network.takes(kind) and solve_type(kind, design.gauge).length <= room:
                return f"; {kind.name} would fit"
        except InputError:
            continue
    return ""


def require_room(network: Network, turnout: LaidTurnout, host: LaidTrack) -> LaidTurnout:
    require_on(host, turnout.at, f"the start of {turnout.name}")
    try:
        require_on(
            host, turnout.at + turnout.facing * turnout.shape.main.length, f"the heel of {turnout.name}"
        )
    except FitError as error:
        room = host.end_station - turnout.at if turnout.facing > 0 else turnout.at - host.station
        raise FitError(
            "{}{}", error.phrase, shorter_type(network, turnout.design, room), where=turnout.frame.point
        ) from None
    return turnout


@lay.register
def _turnout(turnout: Turnout, network: Network) -> Solved:
    design, host = network.design(turnout.type), network.track(turnout.on)
    laid = place(
        turnout.name, turnout.name, design, host, turnout.at, SIGN[turnout.hand], SIGN[turnout.facing]
    )
    return Solved(turnouts=(require_room(network, laid, host),))
