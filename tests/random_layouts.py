"""Seeded layouts with one kind of element on a random host."""

import math

from helpers import layout_of

TYPES = [
    "webb/7",
    "webb/10",
    "webb-practical/8",
    "webb-practical/12",
    "stub/8.5",
    "eu/190-1:9",
    "eu/300-1:9",
    "eu/500-1:14",
    "cn/12",
    "curved",
]
CURVED_SWITCH = {
    "name": "curved",
    "frog": 10,
    "entry_angle": 0.5,
    "heel_spread": 0.16,
    "toe_length": 1.8,
    "heel_length": 3,
}
KINDS = [
    "turnout",
    "equilateral",
    "three_way",
    "siding",
    "crossover",
    "scissors",
    "crossing",
    "connection",
    "onto",
    "ladder",
]


def host_segments(rng, turn):
    radius, other = rng.uniform(500, 2500), turn(rng.choice(["left", "right"]))
    side = turn(rng.choice(["left", "right"]))
    return rng.choice(
        [
            [{"straight": 1200}],
            [{"curve": 1200, "radius": radius, "turn": side}],
            [
                {"straight": 190},
                {"spiral": 120, "to_radius": radius, "turn": side},
                {"curve": 590, "radius": radius, "turn": side},
                {"spiral": 120, "from_radius": radius, "turn": side},
                {"straight": 180},
            ],
            [
                {"curve": 220, "radius": radius, "turn": side},
                {"curve": 760, "radius": 1.5 * radius, "turn": other},
                {"straight": 220},
            ],
        ]
    )


def random_layout(kind, rng, *, origin=0j, bearing=90.0, mirror=False):
    def turn(side):
        return {"left": "right", "right": "left"}[side] if mirror else side

    def place(along, left, angle):
        sign = -1 if mirror else 1
        point = origin + complex(along, sign * left) * complex(
            math.sin(math.radians(bearing)), math.cos(math.radians(bearing))
        )
        return {"east": point.real, "north": point.imag, "bearing": bearing - sign * angle}

    tracks = [{"name": "Main", "start": place(0, 0, 0), "segments": host_segments(rng, turn)}]
    side, spacing, pick = turn(rng.choice(["left", "right"])), rng.uniform(3.4, 8), rng.choice
    near, far = rng.uniform(170, 260), rng.uniform(880, 1000)
    facing = pick(["forward", "backward"])
    span = {"from": near, "to": far} if facing == "forward" else {"from": far, "to": near}
    element = {"name": "E", "type": pick(TYPES)}
    beside = {"on": "Main", "side": side, "spacing": spacing, "ends": pick(["both", "stub"]), **span}
    radius = pick([{}, {"radius": rng.uniform(180, 400)}])
    match kind:
        case "turnout" | "three_way":
            element |= {"on": "Main", "at": near, "hand": side, "facing": facing}
        case "equilateral":
            element |= {"start": pick(["Main.start", "Main.end"])}
        case "siding":
            element |= beside | radius
        case "ladder":
            element |= (
                beside | radius | {"tracks": rng.randint(1, 6), "form": pick(["simple", "steep", "compound"])}
            )
            element |= {"shape": pick(["trapezoid", "parallelogram"]), "spacing": [spacing + 2, spacing]}
        case "crossover" | "scissors":
            skew = {"name": "B", "start": place(0, 5, rng.uniform(0, 0.6)), "segments": [{"straight": 1200}]}
            straight = len(tracks[0]["segments"]) == 1 and "straight" in tracks[0]["segments"][0]
            tracks.append(
                skew
                if straight and rng.random() < 0.5
                else {"name": "B", "beside": "Main", "side": side, "spacing": spacing}
            )
            element |= {
                "from": "Main",
                "to": "B",
                "at": span["from"],
                "facing": facing,
                "double": kind == "scissors",
            }
            element |= {
                "form": pick(["straight", "reverse", "special"]),
                **pick([{}, {"second_type": pick(TYPES)}]),
            }
            kind = "crossover"
        case "crossing":
            angle = pick([rng.uniform(6, 12), rng.uniform(20, 160)])
            start = place(60, -150 * math.sin(math.radians(angle)) if angle > 15 else -8, angle)
            start = start if angle < 90 else place(260, -150 * math.sin(math.radians(angle)), angle)
            tracks.append(
                {"name": "B", "start": start, "segments": [{"curve": 300, "radius": 4000, "turn": side}]}
            )
            form = pick(["diamond", "single-slip", "double-slip"]) if angle < 15 else "diamond"
            element = {
                "name": "E",
                "tracks": ["Main", "B"],
                "form": form,
                "side": side,
                "near": [origin.real, origin.imag],
            }
        case "connection" | "onto":
            start = place(rng.uniform(-900, -100), rng.uniform(-500, 500), rng.uniform(100, 260))
            tracks.append({"name": "B", "start": start, "segments": [{"straight": 50}]})
            element |= {"from": "B.start", "to": "Main.start" if kind == "connection" else "Main"} | radius
            element |= {"spiral": pick([0, 0, 30]), **(pick([{}, {"at": far}]) if kind == "onto" else {})}
            if kind == "connection":
                element |= {
                    "form": pick(["any", "any", "any", "curve", "compound", "reverse"]),
                    "tangent": pick([0, 20]),
                }
            kind = "connection"
    return layout_of("m", turnout_type=[CURVED_SWITCH], track=tracks, **{kind: [element]})
