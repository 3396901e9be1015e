"""Our critical events against those of SUMO's SSM device, both from the same run.

python docs/tools/conflicts.py SCENARIO… [--set KEY=VALUE]…
"""

import argparse
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import bridge
from bridge.config import parse_settings
from bridge.traffic.devices import conflict_options
from bridge.traffic.outputs import critical_conflicts, elements

SETTINGS = {"warmup": 0, "channel.model": "ideal", "messages.cpm": False}
SETTINGS |= {"output": {"conflicts": True, "emissions": False, "sample": 0}}
FOLLOWING = "2", "3"  # SUMO's types of encounter


class Agreement(NamedTuple):
    ours: int
    sumos: int
    pairs_in_both: int
    pairs_only_ours: int
    pairs_only_sumos: int
    sumos_crossing_or_merging: int  # pairs
    ours_of_those: int


def compare(scenario: str | Path, settings: dict[str, Any], out: Path) -> Agreement:
    device = {"sumo.options": conflict_options({}, ())}
    run = bridge.run(scenario, SETTINGS | device | settings, out=out)
    names = dict(run.table("stations").select("station", "name").rows())
    events = run.table("events").filter(kind="critical").select("station", "other").rows()
    ours = {frozenset((names[one], names[other])) for one, other in events}
    conflicts = critical_conflicts(file := out / "sumo/conflicts.xml")
    sumos = {frozenset((one.vehicle, one.other)) for one in conflicts}
    in_junctions = sumos & {
        frozenset((conflict.attrib["ego"], conflict.attrib["foe"]))
        for conflict in elements(file, "conflict")
        if all(least.attrib["type"] not in FOLLOWING for least in conflict.iter("minTTC"))
    }
    sets = ours & sumos, ours - sumos, sumos - ours, in_junctions, in_junctions & ours
    return Agreement(len(events), len(conflicts), *map(len, sets))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenarios", nargs="+")
    parser.add_argument("--set", action="append", default=[])
    given = parser.parse_args()
    settings = {"duration": 600, "variant": "baseline"} | parse_settings(given.set)
    for name in given.scenarios:
        with TemporaryDirectory() as folder:
            print(name, compare(name, settings, Path(folder, "run")), flush=True)
