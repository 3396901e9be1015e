"""Run every TransAID service over its paper's grid, briefly: python docs/tools/grid.py [SCENARIO]…

Each variant meets each level of service and mix once, and the three losses take turns. LOS B, mix 2
runs longer, and at all three. It prints a line of JSON for each run.
"""

import json
import sys
import tempfile
from collections.abc import Iterator
from itertools import product

import bridge

GRIDS = {
    "roadworks-bus-lane": ("ABC", []),
    "onramp-merge": ("ABCD", ["toc-only", "metered", "alinea"]),
    "motorway-separation": ("ABC", []),
    "workzone-urban": ("ABCD", ["day-one"]),
    "workzone-motorway": ("ABCD", ["day-one"]),
    "exit-spillback": ("BCD", []),
    "intersection-incident": ("BCD", []),
    "safe-spot-corridor": ("BCD", []),
}
LOSSES = (0, 0.5, 1)
SHORT, LONG = 240, 600
LIGHT = {"output.conflicts": False, "output.emissions": False, "channel.threaded": False}
SHOWN = ("collisions", "teleports", "loaded", "waiting")


def points(scenario: str) -> Iterator[dict[str, object]]:
    levels, more = GRIDS[scenario]
    for variant, los, mix in product(["baseline", "managed", *more], levels, (1, 2, 3)):
        whole = (los, mix) == ("B", 2)
        for loss in LOSSES if whole else [LOSSES[(levels.index(los) + mix) % 3]]:
            demand = {"demand.los": los, "demand.mix": mix, "duration": LONG if whole else SHORT}
            yield {"variant": variant, **demand, "channel.loss": loss}


def main() -> None:
    for scenario in sys.argv[1:] or GRIDS:
        for point in points(scenario):
            with tempfile.TemporaryDirectory() as folder:
                kpi = bridge.run(scenario, point | LIGHT, out=folder).kpi
            shown = {name: kpi[name] for name in SHOWN}
            print(json.dumps({"scenario": scenario, **point, **shown}), flush=True)


if __name__ == "__main__":
    main()
