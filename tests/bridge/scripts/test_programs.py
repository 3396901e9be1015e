"""Whole programs. benchmarks/scripts.py does the same at length, with sumo-rl and drtOnline too."""

from pathlib import Path

import pytest
import town
import traci_scripts as scripts

ROOT = Path(__file__).parents[3]
TOWN = ["-c", "town.sumocfg", "--end", "54100"]
PROGRAMS = {
    "examples/scripts/signals.py": (TOWN, "wired_command"),
    "examples/scripts/rerouting.py": (TOWN, "wired_command"),
    "examples/scripts/ramp_meter.py": ([], "wired_command"),
    "benchmarks/programs/platoons.py": (
        ["--end", "60", "--tripinfo-output.write-unfinished"],
        "command",
    ),
}


@pytest.mark.parametrize("name", PROGRAMS)
def test_equal_trips_when_ideal_and_an_end_when_poor(name, tmp_path):
    folder, (args, way) = town.write(tmp_path / "town").parent, PROGRAMS[name]
    args = [*args, "--tripinfo-output", "trips.xml"]
    expected = town.records(scripts.plain(ROOT / name, folder, args) / "trips.xml")
    ideal = scripts.bridged(ROOT / name, folder=folder, args=args).summary["script"]
    assert len(expected) > 15 and town.records(folder / "trips.xml") == expected
    assert ideal["calls"][way] and ideal["truth"] == []
    poor = scripts.bridged(ROOT / name, scripts.POOR, folder, args)
    assert poor.complete and 0.1 < poor.summary["script"]["known_share"] < 0.5


@pytest.mark.parametrize("model", ["cellular", "lte-v2x"])
def test_a_taxi_is_dispatched_over_other_radios(model, tmp_path):
    body = """
        traci.start([*SUMO, "--device.taxi.dispatch-algorithm", "traci"])
        for _ in steps(170):
            for taxi in traci.vehicle.getTaxiFleet(0)[:1] * (not notes):
                for ride in traci.person.getTaxiReservations(0):
                    traci.vehicle.dispatchTaxi(taxi, [ride.id])
                    note(taxi)
    """
    routes = """<routes>
        <vType id="cab" vClass="taxi"><param key="has.taxi.device" value="true"/></vType>
        <trip id="cab" type="cab" depart="15:00:00" from="A0B0" to="A0B0"/>
        <person id="fare" depart="15:00:30"><ride from="B0C0" to="C0C1" lines="taxi"/></person>
    </routes>"""
    script = scripts.write(tmp_path, body, files={"demand/all.rou.xml.gz": routes})
    run = scripts.bridged(script, {"channel.model": model, "sumo.building_types": []})
    rides = [given for tag, given in town.records(tmp_path / "trips.xml") if tag == "ride"]
    assert [ride["vehicle"] for ride in rides] == ["cab"]
    assert run.summary["script"]["commands"]["carried_out"] == 1
