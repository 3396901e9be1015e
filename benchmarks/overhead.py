"""no-ad-zone against plain sumo and a TraCI script, and the start-up: python benchmarks/overhead.py

Neither of the two has takeovers, so their traffic is lighter work for SUMO than ours.
"""

import argparse
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import traci
from timing import bridge, bridge_run, measure, sumo_command

from bridge import load

_STATE = (traci.constants.VAR_POSITION, traci.constants.VAR_SPEED, traci.constants.VAR_ANGLE)


def by_subscription() -> None:
    """The fastest way over the socket."""
    for name in traci.simulation.getDepartedIDList():
        traci.vehicle.subscribe(name, _STATE)
    traci.vehicle.getAllSubscriptionResults()


def by_getters() -> None:
    """The plain way: a round trip for each value."""
    for name in traci.vehicle.getIDList():
        traci.vehicle.getPosition(name)
        traci.vehicle.getSpeed(name)
        traci.vehicle.getAngle(name)


def traci_script(run: Path, duration: float, read_state: Callable[[], None]) -> float:
    began = time.perf_counter()
    traci.start(sumo_command(run))
    while traci.simulation.getTime() < duration:
        traci.simulationStep()
        read_state()
    traci.close()
    return time.perf_counter() - began


def main(run: Path, duration: float, getters: bool) -> None:
    bridge_run("no-ad-zone", run, "duration=60")  # fills the caches
    print(f"--help: {min(bridge('--help').seconds for _ in range(3)):.2f} s")
    one_step = min(bridge_run("no-ad-zone", run, "duration=0.1").seconds for _ in range(3))
    print(f"A whole run of one step: {one_step:.2f} s")

    ours = bridge_run("no-ad-zone", run, f"duration={duration}", "demand.los=C", "demand.mix=3")
    in_sumo = load(run).summary["timing"]["sumo_s"]
    print(f"v2x-bridge: {ours.seconds:.1f} s, {ours.megabytes:.0f} MB")
    print(f"SUMO's own steps within it: {in_sumo:.1f} s, ratio {ours.seconds / in_sumo:.2f}")
    plain = measure(*sumo_command(run)).seconds
    print(f"Plain sumo: {plain:.1f} s, ratio {ours.seconds / plain:.2f}", flush=True)
    for read in [by_subscription, by_getters] if getters else [by_subscription]:
        script = traci_script(run, duration, read)
        print(f"TraCI script, {read.__name__}: {script:.1f} s, ratio {ours.seconds / script:.2f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--duration", type=float, default=3600)
    parser.add_argument(
        "--getters", action="store_true", help="also a script without subscriptions"
    )
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch, "run"), given.duration, given.getters)
