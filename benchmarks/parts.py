"""Where a run's processor time goes: python benchmarks/parts.py [SCENARIO] [--set duration=900]

It puts a timer around each call of the loop. A part's time leaves out the parts that it calls.
"""

import argparse
import pkgutil
import tempfile
import time
from collections import Counter
from typing import Any

import bridge
from bridge.config import parse_settings
from bridge.process import tune_process

PARTS = {
    "Starting": ["runtime.simulation:Simulation.__init__"],
    "SUMO's step": ["traffic.simulation:Traffic.step"],
    "Reading SUMO's state": [
        "traffic.simulation:Traffic.snapshot",
        "traffic.takeover:Takeovers.changes",
        "traffic.instruments:Instruments.update",
    ],
    "Stations joining, moving and leaving": ["runtime.loop:Loop._observe_traffic"],
    "Sensors, and generating messages": ["facilities.stack:Facilities.frames"],
    "Filing receptions, and handing them to apps": [
        "facilities.maps.ldm:DynamicMaps.file",
        "runtime.inbox:Inbox.add",
        "runtime.inbox:Inbox.deliver",
    ],
    "Apps and their commands": ["runtime.hosts:Hosts.wake", "runtime.commands:Commands.apply"],
    "Counting links": ["results.comm:Comm.count"],
    "Traffic indicators": ["results.recorder:Recorder.after_update"],
    "The radio, and the rest of the loop": ["runtime.loop:Loop.exchange"],
    "Writing the results": ["runtime.simulation:Simulation.finish"],
}
seconds: Counter[str] = Counter()
callers = ["Imports, and the rest"]


def put_timer(part: str, call: str) -> None:
    path, _, name = call.rpartition(".")
    owner = pkgutil.resolve_name(f"bridge.{path}")
    method = getattr(owner, name)

    def timed(*arguments: Any, **named: Any) -> Any:
        callers.append(part)
        began = time.thread_time()
        result = method(*arguments, **named)
        spent = time.thread_time() - began
        seconds[callers.pop()] += spent
        seconds[callers[-1]] -= spent
        return result

    setattr(owner, name, timed)


def main(scenario: str, settings: dict[str, Any]) -> None:
    tune_process()
    for part, calls in PARTS.items():
        for call in calls:
            put_timer(part, call)
    with tempfile.TemporaryDirectory() as out:
        bridge.run(scenario, settings, out=out)
    seconds[callers[0]] += time.thread_time()
    seconds["Other threads, chiefly the radio's"] = time.process_time() - time.thread_time()
    print("| Part | Processor seconds | Share |\n|---|---:|---:|")
    for part, spent in seconds.most_common():
        print(f"| {part} | {spent:.2f} | {spent / seconds.total():.0%} |")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenario", nargs="?", default="no-ad-zone")
    parser.add_argument("--set", action="append", metavar="KEY=VALUE", default=[])
    given = parser.parse_args()
    main(given.scenario, parse_settings(given.set))
