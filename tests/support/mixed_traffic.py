"""Small scenarios that mix SUMO's features at random, and what plain SUMO says of them."""

import random
import subprocess
from xml.etree import ElementTree

from bridge.traffic.install import binary

FEATURES = (
    *("stops", "parking", "jumps", "persons", "left-hand", "height", "sublanes", "state"),
    *("teleport", "teleport.remove", "collision", "calibrator", "vaporizer", "queue", "discard"),
)
SAVED, END = 40, 150

_ROUTES = {"we": "wm me", "ew": "em mw", "sn": "sm mn", "se": "sm me"}
_EXTRAS = {
    "stops": '<flow id="bus" type="bus" route="we" end="120" period="25">'
    '<stop lane="wm_1" endPos="150" duration="12"/></flow>',
    "parking": '<flow id="shop" type="car" route="ew" end="120" period="15">'
    '<stop edge="em" endPos="100" duration="45" parking="true"/></flow>',
    "jumps": '<flow id="jump" type="car" end="120" period="30"><route edges="wm mw"/>'
    '<stop edge="wm" endPos="60" duration="2" jump="8"/></flow>',
    "persons": '<personFlow id="walk" end="100" period="20"><walk edges="wm me"/></personFlow>',
    "queue": '<flow id="rush" type="car" route="se" end="140" period="1"/>',
}
_ADDITIONS = {
    "calibrator": '<calibrator id="c" edge="mw" pos="50">'
    '<flow begin="0" end="999" route="ew" vehsPerHour="120"/></calibrator>',
    "vaporizer": '<vaporizer id="me" begin="70" end="100"/>',
}
_OPTIONS = {
    "sublanes": {"lateral-resolution": 0.8},
    "teleport": {"time-to-teleport": 12},
    "teleport.remove": {"time-to-teleport": 12, "time-to-teleport.remove": "true"},
    "discard": {"max-depart-delay": 10},
}


def write(folder, seed, features=None):
    """Returns the configuration, its features, and the time at which its warm-up ends."""
    draw = random.Random(seed)
    chosen = {name for name in FEATURES if draw.random() < 0.35} | {FEATURES[seed % len(FEATURES)]}
    chosen = features or chosen
    chosen |= {"queue"} if "discard" in chosen else set()
    _network(folder, chosen)
    flows = "".join(
        f'<flow id="{name}" type="car" route="{name}" end="140" period="{draw.randint(4, 9)}" '
        'departLane="best" departSpeed="max"/>'
        for name in _ROUTES
    )
    options = {"net-file": "a.net.xml", "route-files": "a.rou.xml", "additional-files": "a.add.xml"}
    options |= {"step-length": draw.choice([1, 0.5, 0.2]), "seed": seed, "end": END}
    if "collision" in chosen:
        flows += '<flow id="wild" type="wild" route="we" end="120" period="11" departLane="1"/>'
        options |= {"collision.action": draw.choice(["remove", "teleport", "warn"])}
        options |= {"collision.mingap-factor": 2}
    types = '<vType id="car"/><vType id="bus" vClass="bus"/><vType id="wild" tau="0.2"/>'
    types += "".join(f'<route id="{name}" edges="{edges}"/>' for name, edges in _ROUTES.items())
    (folder / "a.rou.xml").write_text(f"<routes>{flows}{_some(_EXTRAS, chosen)}</routes>")
    (folder / "a.add.xml").write_text(
        f"<additional>{types}{_some(_ADDITIONS, chosen)}</additional>"
    )
    for name in sorted(chosen):
        options |= _OPTIONS.get(name, {})
    config = _configure(folder, options)
    if "state" in chosen:
        _sumo(config, f"--save-state.times={SAVED}", f"--save-state.files={folder}/s.xml")
        _configure(folder, options | {"load-state": "s.xml", "begin": SAVED})
    return config, chosen, draw.randint(SAVED + 5, 70)


def sumos_totals(config, end):
    """Sums from the start to `end`, out of plain SUMO's own outputs."""
    folder = config.parent
    (folder / "edges.add.xml").write_text(
        '<additional><edgeData id="t" file="edges.xml" withInternal="true"/>'
        '<edgeData id="c" type="emissions" file="co2.xml" withInternal="true"/></additional>'
    )
    outputs = [f"--{name}-output={folder}/{name}.xml" for name in ("tripinfo", "statistic")]
    outputs += [f"--lanechange-output={folder}/changes.xml", f"--summary={folder}/steps.xml"]
    outputs += ["--tripinfo-output.write-unfinished", "--precision=4", f"--end={end}"]
    outputs += [f"--emission-output={folder}/each.xml", "--emission-output.attributes=CO2,speed"]
    _sumo(config, *outputs, f"--additional-files={folder}/a.add.xml,{folder}/edges.add.xml")

    def read(name, tag):
        return [e.attrib for e in ElementTree.parse(folder / f"{name}.xml").iter(tag)]

    def total(rows, key):
        return sum(float(row.get(key, 0)) for row in rows)

    trips, edges = read("tripinfo", "tripinfo"), read("edges", "edge")
    steps, samples = read("steps", "step"), read("each", "vehicle")
    ended = [trip for trip in trips if float(trip["arrival"]) >= 0]
    step = round(float(steps[1]["time"]) - float(steps[0]["time"]), 3)
    metres = total(edges, "distance")
    return {
        "step": step,
        "metres": metres,
        "seconds": sum(
            float(edge["distance"]) / float(edge["speed"]) if float(edge.get("speed", 0)) else 0
            for edge in edges
        ),
        "co2_mg": total(read("co2", "edge"), "CO2_abs"),
        "samples": len(samples),
        "sampled_speed": total(samples, "speed"),
        "sampled_co2": total(samples, "CO2"),
        "lost": total(trips, "timeLoss"),
        "outside": total(steps, "waiting") * step,
        "halts": total(trips, "waitingCount"),
        "lane_changes": len(read("changes", "change")),
        "inserted": len(trips),
        "loaded": total(read("statistic", "vehicles"), "loaded"),
        "arrived": sum(not trip["vaporized"] for trip in ended),
        "removed": sum(bool(trip["vaporized"]) for trip in ended),
        "waiting": total(read("statistic", "vehicles"), "waiting"),
        "teleports": total(read("statistic", "teleports"), "total"),
        "collisions": total(read("statistic", "safety"), "collisions"),
    }


def _some(pieces, chosen):
    return "".join(text for name, text in pieces.items() if name in chosen)


def _network(folder, chosen):
    rise = 12 * ("height" in chosen)
    ends = {"w": (-300, 0, 0), "e": (300, 0, rise), "s": (0, -150, rise), "n": (0, 150, 0)}
    nodes = "".join(f'<node id="{n}" x="{x}" y="{y}" z="{z}"/>' for n, (x, y, z) in ends.items())
    edges = "".join(
        f'<edge id="{a}{b}" from="{a}" to="{b}" numLanes="{2 - (a + b in "sm mn")}" speed="14"/>'
        for a, b in ("wm", "me", "em", "mw", "sm", "mn")
    )
    middle = '<node id="m" x="0" y="0" type="traffic_light"/>'
    (folder / "a.nod.xml").write_text(f"<nodes>{nodes}{middle}</nodes>")
    (folder / "a.edg.xml").write_text(f"<edges>{edges}</edges>")
    flags = ["-n=a.nod.xml", "-e=a.edg.xml", "-o=a.net.xml", "--no-turnarounds"]
    flags += ["--tls.cycle.time=50", *["--lefthand"] * ("left-hand" in chosen)]
    subprocess.run([binary("netconvert"), *flags], cwd=folder, check=True, capture_output=True)


def _configure(folder, options):
    lines = "".join(f'<{name} value="{value}"/>' for name, value in options.items())
    (folder / "a.sumocfg").write_text(f"<configuration>{lines}</configuration>")
    return folder / "a.sumocfg"


def _sumo(config, *flags):
    subprocess.run([binary("sumo"), "-c", config, "--no-step-log", "-W", *flags], check=True)
