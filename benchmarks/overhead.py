"""no-ad-zone against plain sumo and a TraCI script, and the start-up: python benchmarks/overhead.py

Neither of the two has takeovers, so their traffic is lighter work for SUMO than the managed run's.
The watching run has their very traffic: all messages are on, and no app commands.
"""

import argparse
import re
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from timing import bridge_command, bridge_run, sumo_command
from turns import Job, end_lap, take_turns

import bridge
from bridge.collector import collect_seldom
from bridge.traffic.install import import_backend

SCENARIO = "no-ad-zone"
NO_APPS = {f"apps.{name}.enabled": False for name in ("scheduler", "follower", "guard")}
LAP = 300  # steps


def with_bridge(settings: dict[str, Any], out: Path) -> None:
    collect_seldom()  # as the command does
    with bridge.Simulation(SCENARIO, settings, out=out) as simulation:
        in_laps(simulation.step)


def write_inputs(settings: dict[str, Any], out: Path) -> None:
    bridge.Simulation(SCENARIO, settings, out=out).finish()


def plain_sumo(run: Path) -> None:
    """Its step log tells when a lap is over."""
    command = [*sumo_command(run), "--step-log.period", str(LAP)]
    command.remove("--no-step-log")
    with subprocess.Popen(command, stdout=subprocess.PIPE, bufsize=0) as sumo:
        while text := sumo.stdout.read(4096):
            for _ in re.findall(rb"Step #[1-9]", text):
                end_lap()
    if sumo.returncode:
        raise subprocess.CalledProcessError(sumo.returncode, command)


def traci_script(run: Path, read_state: Callable[[Any], None]) -> None:
    traci = import_backend("traci")
    traci.start(sumo_command(run), stdout=subprocess.DEVNULL)
    end = traci.simulation.getEndTime()

    def step() -> bool:
        traci.simulationStep()
        read_state(traci)
        return traci.simulation.getTime() < end

    in_laps(step)
    traci.close()


def by_subscription(traci: Any) -> None:
    """The fastest way over the socket."""
    state = traci.constants.VAR_POSITION, traci.constants.VAR_SPEED, traci.constants.VAR_ANGLE
    for name in traci.simulation.getDepartedIDList():
        traci.vehicle.subscribe(name, state)
    traci.vehicle.getAllSubscriptionResults()


def by_getters(traci: Any) -> None:
    """The plain way: a round trip for each value."""
    for name in traci.vehicle.getIDList():
        traci.vehicle.getPosition(name)
        traci.vehicle.getSpeed(name)
        traci.vehicle.getAngle(name)


def in_laps(step: Callable[[], bool]) -> None:
    for count, _ in enumerate(iter(step, False), 1):
        if count % LAP == 0:
            end_lap()


def start_up(run: Path) -> None:
    bridge_run(SCENARIO, run, "duration=60")  # fills the caches
    print(f"--help: {min(bridge_command('--help').seconds for _ in range(3)):.2f} s")
    one_step = min(bridge_run(SCENARIO, run, "duration=0.1").seconds for _ in range(3))
    print(f"A whole run of one step: {one_step:.2f} s", flush=True)


def compare(folder: Path, duration: float, getters: bool) -> None:
    settings = {"duration": duration, "demand.los": "C", "demand.mix": 3}
    take_turns({"inputs": partial(write_inputs, settings, folder / "inputs")})

    def inputs(name: str) -> Path:
        return shutil.copytree(folder / "inputs", folder / name)

    ours: dict[str, Job] = {
        "managed": partial(with_bridge, settings, folder / "managed"),
        "watching": partial(with_bridge, settings | NO_APPS, folder / "watching"),
    }
    theirs: dict[str, Job] = {"plain sumo": partial(plain_sumo, inputs("plain"))}
    for read in [by_subscription, by_getters] if getters else [by_subscription]:
        theirs[f"TraCI {read.__name__}"] = partial(traci_script, inputs(read.__name__), read)
    costs = take_turns(ours | theirs)

    for name in theirs:
        print(f"{name}: {costs[name].seconds:.1f} s")
    for name in ours:
        seconds, megabytes = costs[name]
        in_sumo = bridge.load(folder / name).summary["timing"]["sumo_s"]
        print(f"{name}: {seconds:.1f} s, {megabytes:.0f} MB")
        for other in theirs:
            print(f"    {seconds / costs[other].seconds:.2f} times {other}")
        print(f"    {seconds / in_sumo:.2f} times SUMO's own steps within it, {in_sumo:.1f} s")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--duration", type=float, default=3600)
    parser.add_argument(
        "--getters", action="store_true", help="also a script without subscriptions"
    )
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        start_up(Path(scratch, "start"))
        compare(Path(scratch), given.duration, given.getters)
