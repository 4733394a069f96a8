"""The search: sketches on a raster pick the likely designs, and each is then fitted and checked exactly."""

import dataclasses
import itertools
import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..analysis import Analysis, analyze, neighborhood
from ..analysis.check import local_problems
from ..analysis.quantities import quantities
from ..geometry.roots import boundary
from ..layout import Ladder, Layout
from ..network import Network, solve
from ..network.ladders import steepest
from ..progress import tracked
from ..units import FitError, Phrase, from_meters, to_meters
from .brief import MOST_TRACKS, Brief
from .ground import ROWS, Ground
from .sketches import Pattern, Sketch, pattern, sketch

MOST_OFFERED = 5
MOST_FITTED = 9
STRAIGHT = 1e7  # meters of radius: the solver leaves no more curve than this in a straight ladder
_MINUTE = math.radians(1 / 60)


class NothingFits(FitError):
    """It says what came closest, and what stops it."""


class Proposal(NamedTuple):
    network: Network
    ladder: Ladder
    usable: list[float]  # of each track
    turnouts: int
    cost: float

    @property
    def layout(self) -> Layout:
        return self.network.layout

    @property
    def bent(self) -> int:
        return _bent(self.network, self.ladder.name)


def _bent(network: Network, name: str) -> int:
    """The turnouts that lie on a curve."""
    return sum(turnout.main.least_radius < STRAIGHT for turnout in network.solved[name].turnouts)


class _Search:
    def __init__(self, network: Network, brief: Brief) -> None:
        self.network, self.brief, self.analysis = network, brief, analyze(network)
        self.host, self.name = network.track(brief.on), network.layout.free_name("Yard")
        self.ground = Ground(self.analysis, self.host, brief)
        self.most = max(brief.tracks or 0, min(self._width(), MOST_TRACKS))
        self.units = network.layout.units
        self.grain = to_meters(0.01 if self.units in ("m", "ft", "us-ft") else 1, self.units)
        self.refusals: list[Phrase] = []
        self._patterns: dict[Ladder, Pattern | None] = {}

    def _width(self) -> int:
        """In tracks: no more than the site is wide, or than the steepest ladder reaches along the host."""
        most = self.host.path.length / 3
        if (site := self.network.layout.site) and site.boundary:
            most = min(most, max(abs(self.host.locate(point)[1]) for point in site.boundary) * 1.2)
        return max(int(most / self.brief.spacing), 1)

    def forms(self) -> Iterator[Ladder]:
        brief, rule = self.brief, self.analysis.rules.find("radius", self.brief.use)
        for name in dict.fromkeys((brief.type, *brief.other_types)):
            design = self.network.design(name)
            radius = self._rounded(rule.least, 1) if rule and rule.least > design.radius else None
            base = Ladder(
                name=self.name, use=brief.use, on=brief.on, side="left", tracks=1, spacing=(brief.spacing,),
                type=name, from_=0.0, to=1.0, radius=radius,
            )  # fmt: skip
            yield base
            yield dataclasses.replace(base, form="compound")
            outs = tuple(brief.spacing * count for count in (1, 2, 3))
            gain = steepest(design, outs, radius or design.radius, False) - design.frog_angle
            for share in (1.0, 0.6) if gain > 10 * _MINUTE else ():
                angle = math.floor((design.frog_angle + share * gain) / _MINUTE + 1e-6)
                yield dataclasses.replace(base, form="steep", angle=math.radians(angle / 60))

    def _pattern(self, ladder: Ladder) -> Pattern | None:
        if ladder not in self._patterns:
            try:
                self._patterns[ladder] = pattern(self.network, ladder)
            except FitError as error:
                self._patterns[ladder] = None
                self.refusals += [error.phrase] * (ladder.form == "simple")
        return self._patterns[ladder]

    def sketches(self, form: Ladder, side: int, facing: int) -> list[Sketch]:
        """The best counts of track, best first. A long range is searched coarsely, then about the best."""
        levels = [bool(row.any()) for row in self.ground.raster(side, self.most)[ROWS::ROWS]]
        most = levels.index(False) if False in levels else len(levels)
        found: dict[int, Sketch | None] = {}

        def attempt(counts: range) -> list[Sketch]:
            for count in (count for count in counts if 0 < count <= most and count not in found):
                shape = (
                    self._pattern(dataclasses.replace(form, tracks=count))
                    if count > 1 or form.form == "simple"
                    else None
                )
                found[count] = shape and sketch(self.ground, shape, self.brief, side, facing, self.most)
                if shape and not found[count] and any(found.values()) and counts.step > 1:
                    break  # wider yards fit no better
            return sorted(filter(None, found.values()), key=lambda each: -each.total)

        if self.brief.tracks:
            return attempt(range(self.brief.tracks, self.brief.tracks + 1))
        stride = 4 if most > 10 else 1
        best = attempt(range(1, most + 1, stride))
        middle = best[0].ladder.tracks if best else 1
        return attempt(range(middle - stride + 1, middle + stride))

    def _rounded(self, length: float, way: int) -> float:
        steps = way * math.ceil(way * length / self.grain - 1e-6)
        return to_meters(round(from_meters(steps * self.grain, self.units), 6), self.units)

    def laid(self, ladder: Ladder) -> Network:
        return solve(self.network.layout.add(ladder), self.network)

    def hindrance(self, ladder: Ladder) -> Phrase | None:
        network = self.laid(ladder)
        if failure := network.solved[self.name].failure:
            return failure.phrase
        for overlap in network.overlaps(self.host.name):
            if overlap.element == self.name or any(
                str(v).startswith(f"{self.name} ") for v in overlap.phrase.values[:2]
            ):
                return overlap.phrase
        for points in (ladder.from_, ladder.to)[: 1 + (ladder.ends == "both")]:
            leads_in = (points == ladder.from_) == (ladder.to > ladder.from_)
            if (
                points - self.host.station if leads_in else self.host.end_station - points
            ) < self.brief.headshunt:
                return Phrase("it would take from the headshunt of {:L}", self.brief.headshunt)
        if self.brief.straight:
            beside = self.host.path.slice(ladder.from_ - self.host.station, ladder.to - self.host.station)
            if beside.least_radius < math.inf or _bent(network, self.name):
                return Phrase("it would lie where {} curves", self.host.name)
        name = self.ground.hindrance(network.solved[self.name])
        return Phrase("it would run into {}", name) if name else None

    def _with_end(self, ladder: Ladder, key: str, outward: float) -> Ladder:
        facing = 1 if ladder.to > ladder.from_ else -1
        if key == "from_":
            return dataclasses.replace(ladder, from_=self._rounded(ladder.from_ - facing * outward, facing))
        return dataclasses.replace(ladder, to=self._rounded(ladder.to + facing * outward, -facing))

    def _furthest(self, fits: Callable[[float], bool]) -> float:
        good, trial = 0.0, 2 * self.ground.step
        while trial < self.host.path.length and fits(trial):
            good, trial = trial, 3 * trial
        return boundary(fits, good, trial, 5 + (good > 0) * 2)

    def fitted(self, rough: Ladder) -> Ladder | None:
        """Drawn in until it fits, then pushed out at each end as far as it goes."""
        for columns in (0, 1, 2, 5, 12, 30, 70):
            ladder = self._with_end(
                self._with_end(rough, "from_", -columns * self.ground.step), "to", -columns * self.ground.step
            )
            ladder = dataclasses.replace(ladder, cutbacks=tuple(self._rounded(c, 1) for c in ladder.cutbacks))
            if not (why := self.hindrance(ladder)):
                break
        else:
            self.refusals += [why] if why else []
            return None
        for key in ("from_", "to"):

            def fits(outward: float, ladder: Ladder = ladder, key: str = key) -> bool:
                return not self.hindrance(self._with_end(ladder, key, outward))

            ladder = self._with_end(ladder, key, self._furthest(fits))
        return ladder

    def _usable(self, analysis: Analysis, ladder: Ladder) -> list[float]:
        return [analysis.usable(f"{self.name} {number + 1}").length for number in range(ladder.tracks)]

    def _shortened(self, ladder: Ladder, wanted: float) -> Ladder:
        """To just the length wanted, which is the cheapest."""
        for _ in range(2):
            usable = self._usable(neighborhood(self.laid(ladder), (self.host.owner, self.name)), ladder)
            # A track outside a curve shrinks faster than the host's stations.
            share = 1 + abs(self.ground.stretch(1)) * 2 * ladder.offsets[-1]
            spare = [max((each - wanted) / share - self.grain, 0.0) for each in usable]
            shorter = self._with_end(ladder, "to", -min(spare))
            if ladder.ends == "stub":
                cutbacks = zip((*ladder.cutbacks, *[0.0] * ladder.tracks), spare, strict=False)
                each_cut = [old + more for old, more in cutbacks]
                shorter = self._with_end(ladder, "to", -min(each_cut))
                shorter = dataclasses.replace(
                    shorter, cutbacks=tuple(self._rounded(c - min(each_cut), -1) for c in each_cut)
                )
            ladder = ladder if self.hindrance(shorter) else shorter
        return ladder

    def _break(self, network: Network) -> Phrase | None:
        """The first rule that the new ladder breaks."""
        for problem in local_problems(analyze(network)):
            own = problem.element == self.name or any(p.startswith(f"{self.name} ") for p in problem.parts)
            if own and problem.severity == "error":
                return problem.phrase
        return None

    def proposal(self, rough: Ladder) -> Proposal | None:
        if not (ladder := self.fitted(rough)):
            return None
        if self.brief.tracks and self.brief.usable:
            ladder = self._shortened(ladder, self.brief.usable)
        network = self.laid(ladder)
        if why := self._break(network):
            self.refusals.insert(0, why)
            return None
        analysis = analyze(network)
        usable = self._usable(analysis, ladder)
        if min(usable) < (self.brief.usable or self.grain):
            return None
        cost = sum(item.cost for item in quantities(analysis, [self.name]))
        return Proposal(network, ladder, usable, len(network.solved[self.name].turnouts), cost)

    def run(self) -> list[Proposal]:
        ways = [
            (side, facing) for side in (1, -1) for facing in ((1,) if self.brief.ends == "both" else (1, -1))
        ]
        trials = [(form, *way) for form in self.forms() for way in ways]
        lists = sorted(
            filter(None, (self.sketches(*trial) for trial in tracked(trials, "Sketching"))),
            key=lambda each: -each[0].total,
        )
        # The best simple ladders are always fitted, so that a cleverer form has to beat them.
        plain = sorted(
            (s for each in lists for s in each if s.ladder.form == "simple"), key=lambda s: -s.total
        )[:2]
        leaders = [each[0] for each in lists[:5]] + [each[1] for each in lists[:2] if len(each) > 1]
        chosen = list(dict.fromkeys(each.ladder for each in (*plain, *leaders)))[:MOST_FITTED]
        found = list(filter(None, map(self.proposal, tracked(chosen, "Fitting"))))
        spares = sorted(
            (s for each in lists for s in each if s.ladder not in chosen and s.ladder.form == "simple"),
            key=lambda s: -s.total,
        )
        # A rule may forbid every ladder, and still allow the one turnout of a single track.
        for each in tracked(
            [] if found else spares[:5] + [s for s in spares if s.ladder.tracks == 1], "Fitting"
        ):
            if found := list(filter(None, [self.proposal(each.ladder)])):
                break
        return found

    def _against(self, ladder: Ladder) -> Phrase | None:
        return self.hindrance(ladder) or self._break(self.laid(ladder))

    def limit(self, best: Proposal) -> Phrase:
        """What keeps a design from growing the way that the brief wants."""
        if best.ladder.tracks < (self.brief.tracks or 0):
            why = self._against(dataclasses.replace(best.ladder, tracks=best.ladder.tracks + 1))
            return Phrase("With one more track, {}", why or "it would break a rule")
        for key in ("from_", "to"):
            ladder = self._with_end(best.ladder, key, 2 * self.ground.step)
            curved = [
                at for at in (ladder.from_, ladder.to) if self.host.path.curvature(at - self.host.station)
            ]
            why = self._against(ladder)
            if curved and (not why or self.laid(ladder).solved[self.name].failure):
                return Phrase("Any longer, it would reach the curve of {} at {:S}", self.host.name, curved[0])
            if why:
                return Phrase("Any longer, {}", why)
        return Phrase("Any longer, it would break a rule")


def _ranked(found: list[Proposal], brief: Brief) -> list[Proposal]:
    def rank(offer: Proposal) -> tuple[float, ...]:
        cost, usable = round(offer.cost), -round(sum(offer.usable), 3)
        return (cost, offer.bent, usable) if brief.tracks and brief.usable else (usable, offer.bent, cost)

    different: dict[object, Proposal] = {}
    for offer in sorted(found, key=rank):
        ladder = offer.ladder
        way = ladder.to > ladder.from_
        different.setdefault(
            (ladder.type, ladder.form, ladder.side, ladder.tracks, way, not offer.bent), offer
        )
    return list(different.values())[:MOST_OFFERED]


def generate(network: Network, brief: Brief) -> list[Proposal]:
    """A few different designs, best first. Each is the layout with one more ladder."""
    if fault := analyze(network).rules_fault:
        raise FitError("{}", fault)
    searches = [search := _Search(network, brief)]
    # A design that reaches onto a curve may break a rule there, and hide a good one that stops short of it.
    kinds = {part.kind for part in search.host.path.segments}
    if not brief.straight and "straight" in kinds and len(kinds) > 1:
        searches.append(_Search(network, dataclasses.replace(brief, straight=True)))

    def run(tracks: int | None, usable: float | None) -> list[Proposal]:
        for each in searches:
            each.brief = dataclasses.replace(each.brief, tracks=tracks, usable=usable)
        return _ranked([offer for each in searches for offer in each.run()], search.brief)

    asked, *eased = dict.fromkeys(itertools.product((brief.tracks, None), (brief.usable, None)))
    if found := run(*asked):
        return found
    for wish in eased:
        if near := run(*wish):
            best = max(near, key=lambda each: (each.ladder.tracks, min(each.usable)))
            search.brief = brief
            raise NothingFits(
                "nothing fits. The closest is a {} ladder of {} tracks, the shortest with {:L} usable. {}",
                best.ladder.form, best.ladder.tracks, min(best.usable), search.limit(best),
            )  # fmt: skip
    if not search.refusals:
        middle = search.host.station + search.host.path.length / 4
        one = dataclasses.replace(
            next(search.forms()), from_=middle, to=middle + search.host.path.length / 2, ends=brief.ends
        )
        search.refusals += filter(None, [search.hindrance(one)])
    why = search.refusals[0] if search.refusals else Phrase("there is no room beside {}", brief.on)
    raise NothingFits("nothing fits, not even one track: {}", why)
