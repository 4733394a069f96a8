"""Yards of any size, for the benchmark: blocks of 25 turnouts and 7.5 km of track, side by side."""

import math
import random

import ezdxf

import yarddesign

BLOCK = 25  # turnouts
LENGTH, WIDTH = 1500, 90
ORIGIN = 500_000, 5_400_000


def big_yard(turnouts):
    blocks = turnouts // BLOCK
    across = max(round(math.sqrt(blocks * WIDTH / LENGTH * 16 / 9)), 1)
    keys = {kind: [] for kind in ("track", "siding", "ladder", "crossover", "turnout", "buffer_stop")}
    for n in range(blocks):
        main, lead, spur, kind = f"M{n}", f"L{n}", f"S{n}", {"type": "eu/190-1:9"}
        start = {"east": ORIGIN[0] + n % across * LENGTH, "north": ORIGIN[1] + n // across * WIDTH}
        curve = [{"straight": 1280}, {"curve": 100, "radius": 900, "turn": "left"}]
        keys["track"] += [
            {"name": main, "use": "main", "start": start | {"bearing": 90}, "segments": curve},
            {
                "name": spur,
                "start": f"T{n}.branch",
                "segments": [
                    {"straight": 40},
                    {"curve": 33.2, "radius": 300, "turn": "left"},
                    {"straight": 300},
                ],
            },
        ]
        keys["siding"].append(
            {"name": lead, "on": main, "side": "left", "spacing": 5, "from": 20, "to": 1260, **kind}
        )
        keys["ladder"].append(
            {
                "name": f"Y{n}",
                "on": lead,
                "side": "left",
                "tracks": 8,
                "spacing": 4.5,
                "from": 160,
                "to": 1050,
                **kind,
            }
        )
        keys["crossover"] += [
            {"name": f"X{n}{letter}", "from": main, "to": lead, "at": at, **kind}
            for letter, at in zip("abc", (400, 600, 800), strict=True)
        ]
        keys["turnout"].append({"name": f"T{n}", "on": main, "at": 120, "hand": "right", **kind})
        keys["buffer_stop"].append({"name": f"B{n}", "on": spur})
    return yarddesign.new(name=f"{turnouts} turnouts", units="m", gauge=1.435, rules="de", **keys)


def with_site_plan(path, entities=50_000):
    """A copy of that layout over a plan of lines, arcs, buildings and lettering."""
    layout, rng, document = yarddesign.load(path), random.Random(1), ezdxf.new(units=6)
    starts = [track.start for track in layout.elements.values() if getattr(track, "use", None) == "main"]
    east, north = max(start.east for start in starts) + LENGTH, max(start.north for start in starts) + WIDTH
    space = document.modelspace()
    for index in range(entities):
        x, y, look = (
            rng.uniform(ORIGIN[0], east),
            rng.uniform(ORIGIN[1], north),
            {"color": 1 + index // 10 % 4},
        )
        if index % 10 < 6:
            space.add_line((x, y), (x + rng.uniform(-20, 20), y + rng.uniform(-20, 20)), look)
        elif index % 10 < 8:
            space.add_lwpolyline(
                [(x, y), (x + 12, y), (x + 12, y + 8), (x, y + 8)], close=True, dxfattribs=look
            )
        elif index % 10 < 9:
            space.add_arc((x, y), rng.uniform(2, 15), 0, rng.uniform(30, 180), dxfattribs=look)
        else:
            space.add_text(str(index), height=1.5, dxfattribs=look | {"insert": (x, y)})
    document.saveas(path.with_name("plan.dxf"))
    yarddesign.save(
        yarddesign.import_file(path.with_name("plan.dxf"), layout)[0], path.with_stem("over-plan")
    )
    return path.with_stem("over-plan")
