"""TraCI scripts over the socket and through the bridge: python benchmarks/scripts.py [NAME …]

Each must give equal trips on the ideal channel, and run to its end over a poor 802.11p. Two need
more: pip install sumo-rl 'pulp<3.3'.
"""

import json
import os
import sys
import tempfile
from contextlib import chdir
from pathlib import Path

from city import write_city
from timing import Command, bridge_command, measure, run_arguments

from bridge.traffic.install import use_own_sumo
from bridge.traffic.outputs import elements

HERE, SUMO = Path(__file__).resolve().parent, use_own_sumo()
OWN = HERE.parent / "examples" / "scripts"
POOR = "channel.model=80211p", "channel.loss=0.3", "equipment.connected=0.3"
TRIPS = ["--no-step-log", "--no-warnings", "--tripinfo-output", "trips.xml"]
CITY = ["-c", "city/city.sumocfg", "--step-length", "1", "--end", "900", *TRIPS]
UNFINISHED = "--tripinfo-output.write-unfinished"
TAXIS = ["-n", "city/city.net.xml", "--taxis", "taxis.xml", "-r", "rides.xml", "-o", "trips.xml"]
PROGRAMS: dict[str, Command] = {
    "signals": [OWN / "signals.py", *CITY, UNFINISHED],
    "ramp meter": [OWN / "ramp_meter.py", *TRIPS],
    "rerouting": [OWN / "rerouting.py", *CITY, UNFINISHED],
    "simpla": [HERE / "programs" / "platoons.py", "--end", "600", *TRIPS],
    "sumo-rl": [HERE / "programs" / "learner.py", *TRIPS],
    "drtOnline": [SUMO / "tools" / "drt" / "drtOnline.py", *TAXIS, "--end-time", "1500"],
}


def write_taxis() -> None:
    """Ten of them, and a ride between two of the city's edges each minute."""
    edges = [f"{x}/{y}to{x + 1}/{y}" for x in range(4) for y in range(4)]
    # drtOnline fails, under plain traci too, on the stop of a taxi that idles where it stands.
    kind = (
        '<vType id="taxi" vClass="taxi"><param key="has.taxi.device" value="true"/>'
        '<param key="device.taxi.idle-algorithm" value="randomCircling"/></vType>'
    )
    taxis = (
        f'<vehicle id="t{n}" type="taxi" line="taxi" depart="0"><route edges="{edge}"/></vehicle>'
        for n, edge in enumerate(edges[:10])
    )
    rides = (
        f'<person id="{n}" depart="{60 * n}"><ride from="{edge}" to="{edges[n - 7]}" lines="taxi"/>'
        "</person>"
        for n, edge in enumerate(edges[:12])
    )
    Path("taxis.xml").write_text(f"<routes>{kind}{''.join(taxis)}</routes>")
    Path("rides.xml").write_text(f"<routes>{''.join(rides)}</routes>")


def take_trips() -> list[dict[str, str]]:
    trips = [trip.attrib for trip in elements(Path("trips.xml"), "tripinfo")]
    Path("trips.xml").unlink()
    return trips


def compare(name: str, script: str | Path, *args: str | Path) -> bool:
    socket = measure(sys.executable, script, *args).processor_s
    expected, out = take_trips(), Path("run")
    ideal = bridge_command(*run_arguments(script, out, "channel.model=ideal"), "--", *args)
    equal = bool(expected) and take_trips() == expected
    poor = bridge_command(*run_arguments(script, out, *POOR), "--", *args)
    told = json.loads((out / "summary.json").read_bytes())["script"]
    print(
        f"| {name} | {len(expected)} | {'equal' if equal else 'DIFFERENT'} | {socket:.1f} "
        f"| {ideal.processor_s:.1f} | {ideal.processor_s / socket:.2f} | {poor.processor_s:.1f} "
        f"| {told['known_share']:.0%} | {told['commands']['carried_out']} |",
        flush=True,
    )
    return equal


if __name__ == "__main__":
    os.environ["PATH"] = f"{SUMO / 'bin'}{os.pathsep}{os.environ['PATH']}"
    os.environ["PYTHONHASHSEED"] = "0"  # some go through sets of names
    print("| Script | Trips | Ideal | Socket, s | Bridge, s | Ratio | Poor, s | Known | Commands |")
    print("|---" * 9 + "|")
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        write_city(Path("city"), 400)
        write_taxis()
        equal = [compare(name, *PROGRAMS[name]) for name in sys.argv[1:] or PROGRAMS]
    sys.exit(not all(equal))
