import json
import math
import random

import pytest
import shapely
from driver import press_button
from helpers import DATA, layout_of, line

import yarddesign
from yarddesign.network import solve

BRIEF = {"on": "Lead", "type": "eu/190-1:9", "spacing": 4.5}
OPTIONS = [word for key, value in BRIEF.items() for word in (f"--{key}", value)]


def random_site(seed):
    rng = random.Random(seed)
    length, width, side = rng.uniform(600, 1300), rng.uniform(30, 110), rng.choice([1, -1])
    corners = [
        (0, -3),
        (length, -3),
        (length, rng.uniform(0.1, 1) * width),
        (rng.uniform(0.5, 0.9) * length, width),
    ]
    corners += [
        (rng.uniform(0.1, 0.4) * length, width * rng.uniform(0.7, 1)),
        (0, rng.uniform(0.1, 1) * width),
    ]
    spots = [(rng.uniform(0, length), rng.uniform(0.35, 1) * width) for _ in range(rng.randint(0, 3))]
    rings = [corners, *([(x, y), (x + 40, y), (x + 40, y + 15), (x, y + 15)] for x, y in spots)]
    radius = rng.choice([None, None, 2500, -2500])

    def place(x, y):
        y *= side
        return (
            [x, y]
            if not radius
            else [(radius - y) * math.sin(x / radius), radius - (radius - y) * math.cos(x / radius)]
        )

    rings = [
        [place(*xy) for xy in shapely.segmentize(shapely.LinearRing(ring), 40).coords[:-1]] for ring in rings
    ]
    segment = (
        {"curve": length, "radius": abs(radius), "turn": "left" if radius > 0 else "right"}
        if radius
        else {"straight": length}
    )
    return layout_of(
        "m",
        rules="de",
        site={"boundary": rings[0], "obstacles": rings[1:]},
        track=[line("Lead", segments=[segment])],
    )


def on_its_ground(layout):
    """By plain geometry, apart from the program's own checks."""
    solved = solve(layout).solved["Yard1"]
    if solved.failure:
        return False
    lines = shapely.MultiLineString(
        [[(p.real, p.imag) for p in path.points(0.001)] for path in solved.center_lines if path.length]
    )
    site, *obstacles = (
        shapely.Polygon([(p.real, p.imag) for p in ring])
        for ring in (layout.site.boundary, *layout.site.obstacles)
    )
    return site.buffer(0.001).covers(lines) and all(lines.distance(each) > 1.749 for each in obstacles)


def usable(layout):
    return [t["usable_length"] for t in yarddesign.report(layout)["tracks"] if t["use"] == "sorting"]


def best_simple_ladder(layout, brief, step):
    """Every count and side, and every pair of stations on a grid, longest first."""
    length, best = solve(layout).tracks["Lead"].path.length, 0.0
    stations = [length * i / round(length / step) for i in range(round(length / step) + 1)]
    pairs = sorted(((a, b) for a in stations for b in stations if b > a), key=lambda pair: pair[0] - pair[1])
    for side in ("left", "right"):
        start = 0
        for count in range(1, 40):
            for index, (a, b) in list(enumerate(pairs))[start:]:
                trial = yarddesign.add(
                    layout, "ladder", name="Yard1", side=side, tracks=count, from_=a, to=b, **brief
                )
                if b - a < 81 * count:
                    continue
                if on_its_ground(trial):
                    start, best = index, max(best, sum(usable(trial)))
                    break
            else:
                break
    return best


@pytest.mark.parametrize("seed", ["site", 0, 1, 2, 3])
def test_every_design_is_sound_and_the_best_beats_brute_force(seed):
    layout = yarddesign.load(DATA / "site.yard") if seed == "site" else random_site(seed)
    # Bent on the curved sites, the lead curve of a 190 would break the rule on radius.
    brief = BRIEF | ({"type": "eu/300-1:9"} if layout.elements["Lead"].segments[0].curve else {})
    designs = yarddesign.generate(layout, **brief)
    assert len({design.elements["Yard1"] for design in designs}) == len(designs) > 1
    for design in [*designs, *yarddesign.generate(layout, ends="stub", **brief)]:
        assert on_its_ground(design)
        assert [p for p in yarddesign.check(design) if p["severity"] == "error"] == []
    assert sum(usable(designs[0])) >= best_simple_ladder(layout, brief, 100) * (1.1 if seed == "site" else 1)


@pytest.mark.parametrize("ends", ["both", "stub"])
def test_tracks_and_length_wanted_and_the_same_answer_twice(cli, tmp_path, ends):
    for name in "ab":
        status, out, _ = cli(
            "generate",
            DATA / "site.yard",
            *OPTIONS,
            "--ends",
            ends,
            "--tracks",
            5,
            "--usable",
            400,
            "-o",
            tmp_path / f"{name}.yard",
            "--format",
            "json",
        )
    assert status == 0
    assert (tmp_path / "a.yard").read_bytes() == (tmp_path / "b.yard").read_bytes()
    lengths = usable(yarddesign.load(tmp_path / "a.yard"))
    assert len(lengths) == 5
    assert 400 <= min(lengths) < 401
    assert (costs := [design["cost"] for design in json.loads(out)]) == sorted(costs)


@pytest.mark.parametrize(
    ("wanted", "words"),
    [
        (["--tracks", 8, "--usable", 900], ["8 tracks", "Lead"]),
        (["--tracks", 30], ["closest"]),
        (["--spacing", 4], ["4.5 m"]),
    ],
)
def test_what_came_closest_and_what_stops_it(cli, tmp_path, wanted, words):
    status, _, err = cli("generate", DATA / "site.yard", *OPTIONS, *wanted, "-o", tmp_path / "a.yard")
    assert status == 1
    assert all(word in err for word in ["nothing fits", *words]), err
    assert not (tmp_path / "a.yard").exists()


def test_in_the_window_a_design_is_one_undo_step(user):
    user.begin(before := yarddesign.load(DATA / "site.yard"))

    def work(dialog):
        user.set("tracks", "4", dialog.form)
        press_button(dialog, "Search")
        assert dialog.list.count() > 1
        press_button(dialog, "Take this design")

    user.expect(work)
    user.menu("Generate a yard…")
    assert user.layout.elements["Yard1"].tracks == 4
    user.keys("Ctrl+Z")
    assert user.layout is before


def test_a_headshunt_is_kept():
    ladder = yarddesign.generate(yarddesign.load(DATA / "site.yard"), tracks=4, headshunt=120, **BRIEF)[
        0
    ].elements["Yard1"]
    assert (120 <= ladder.from_ < 120.1, 979.9 < ladder.to <= 980) == (True, True)


def test_curves_at_the_ends_of_the_host_hide_no_design():
    siding = {
        "name": "Lead",
        "on": "Main",
        "side": "left",
        "spacing": 6,
        "type": BRIEF["type"],
        "from": 40,
        "to": 1360,
    }
    layout = layout_of("m", rules="de", track=[line(length=1400)], siding=[siding])
    best, straight = (
        yarddesign.generate(layout, tracks=12, straight=flag, **BRIEF) for flag in (False, True)
    )
    assert sum(usable(best[0])) >= sum(usable(straight[0]))
    assert min(usable(yarddesign.generate(layout, tracks=12, usable=450, **BRIEF)[0])) >= 450
    for design in straight:
        assert {round(abs(each["radius"]), 3) for each in yarddesign.report(design)["turnouts"]} == {190}
