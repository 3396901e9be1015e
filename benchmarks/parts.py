"""Where the time of a run goes: python benchmarks/parts.py [SCENARIO] [--set duration=3600]

It puts a timer around each call of the loop. The radio works beside SUMO's step, so only the wait
for it shows.
"""

import argparse
import tempfile
import time
from collections import Counter
from typing import Any

import bridge
from bridge.collector import collect_seldom
from bridge.config import parse_settings
from bridge.facilities.stack import Facilities
from bridge.runtime.hosts import Hosts
from bridge.runtime.inbox import Inbox
from bridge.runtime.loop import Loop
from bridge.traffic.simulation import Traffic
from netsim_adapters.models.ieee80211p import Ieee80211pChannel

PARTS = {
    "SUMO's step": [(Traffic, "step")],
    "Reading SUMO's state": [(Traffic, "snapshot")],
    "Sensors, and generating messages": [(Facilities, "frames")],
    "Apps, and handing them messages": [(Inbox, "deliver"), (Hosts, "wake")],
    "Counting and filing receptions": [(Loop, "_receive")],
    "Handing the radio its work, and waiting for it": [
        (Ieee80211pChannel, "begin"),
        (Ieee80211pChannel, "finish"),
    ],
}
seconds: Counter[str] = Counter()


def put_timer(part: str, owner: type, name: str) -> None:
    method = getattr(owner, name)

    def timed(*arguments: Any) -> Any:
        began = time.perf_counter()
        result = method(*arguments)
        seconds[part] += time.perf_counter() - began
        return result

    setattr(owner, name, timed)


def main(scenario: str, settings: dict[str, Any]) -> None:
    collect_seldom()
    for part, calls in PARTS.items():
        for call in calls:
            put_timer(part, *call)
    with (
        tempfile.TemporaryDirectory() as out,
        bridge.Simulation(scenario, settings, out=out) as run,
    ):
        seconds.clear()
        began = time.perf_counter()
        while run.step():
            pass
        whole = time.perf_counter() - began
    seconds["Stations, commands and the record"] = whole - seconds.total()
    for part, spent in seconds.most_common():
        print(f"| {part} | {spent / whole:.0%} |")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenario", nargs="?", default="no-ad-zone")
    parser.add_argument("--set", action="append", metavar="KEY=VALUE", default=[])
    given = parser.parse_args()
    main(given.scenario, parse_settings(given.set))
