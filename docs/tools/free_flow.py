"""Print a scenario's `output.free_flow_times`: python docs/tools/free_flow.py SCENARIO

As in Pauwels et al. 2022, 6.1.2, three vehicles of each class drive each flow's route in the
baseline with nobody else about, and their times are averaged.
"""

import argparse
import sys
from collections import defaultdict
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory
from xml.etree import ElementTree

import bridge
from bridge.config import load_scenario
from bridge.errors import InputError
from bridge.traffic.demand import group_of_type, write_demand
from bridge.traffic.outputs import elements

TRIPS = 3
DAY = 86_400  # of demand, from which the vehicles are taken
OFF = ("conflicts", "emissions", "safety", "time_loss", "fundamental_diagram")


def write_lone_trips(name: str, path: Path, spacing: float) -> int:
    """Returns their number."""
    scenario = load_scenario(name, {"variant": "baseline", "duration": DAY})
    if scenario.demand is None:
        raise InputError(f"{name} has no [demand], from which the routes are taken.")
    write_demand(scenario, 1, 0, path)
    drawn = ElementTree.parse(path).getroot()
    kinds = defaultdict(list)
    for vehicle in drawn.iter("vehicle"):
        kinds[vehicle.get("route"), group_of_type(vehicle.attrib["type"])].append(vehicle)
    chosen = [vehicle for vehicles in kinds.values() for vehicle in vehicles[:TRIPS]]
    for number, vehicle in enumerate(chosen):
        vehicle.set("depart", str(number * spacing))
        vehicle.set("route", f"lone-{vehicle.get('route')}")
    for route in drawn.iter("route"):  # the run's own demand has these names too
        route.set("id", f"lone-{route.get('id')}")
    drawn[:] = [each for each in drawn if each.tag != "vehicle"] + chosen
    ElementTree.ElementTree(drawn).write(path)
    return len(chosen)


def free_flow_times(name: str, spacing: float) -> dict[str, dict[str, float]]:
    times: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    with TemporaryDirectory() as folder:
        routes = Path(folder, "lone.rou.xml")
        count = write_lone_trips(name, routes, spacing)
        settings = {"variant": "baseline", "duration": count * spacing, "warmup": 0}
        settings |= {"demand.scale": 0, "sumo.routes": [str(routes)], "output.sample": 0}
        settings |= {f"output.{key}": False for key in OFF}
        settings |= {"headline.kpi": "mean_speed_kmh"}  # the scenario's may be off
        run = bridge.run(name, settings, out=Path(folder, "run"))
        trips = [dict(e.attrib) for e in elements(run.folder / "sumo/tripinfo.xml", "tripinfo")]
    if run.kpi["arrived"] < count or max(float(trip["duration"]) for trip in trips) > spacing:
        raise InputError(f"A trip took over {spacing:g} s, so it was not alone. Raise --spacing.")
    for trip in trips:
        flow = trip["id"].rpartition(".")[0]
        times[flow][group_of_type(trip["vType"])].append(float(trip["duration"]))
    return {flow: {group: fmean(of[group]) for group in sorted(of)} for flow, of in times.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenario")
    parser.add_argument("--spacing", type=float, default=100, help="seconds between departures")
    given = parser.parse_args()
    times = free_flow_times(given.scenario, given.spacing)
    print("[output.free_flow_times]")
    for flow in sorted(times):
        entries = ", ".join(f"{group} = {time:.1f}" for group, time in times[flow].items())
        print(f"{flow} = {{ {entries} }}")


if __name__ == "__main__":
    try:
        main()
    except InputError as error:
        sys.exit(f"Error: {error}")
