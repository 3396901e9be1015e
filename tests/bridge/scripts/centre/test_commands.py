"""How a script's commands reach vehicles, or do not."""

import pytest
import traci_scripts as scripts
from traci_scripts import IDEAL

COUNTING = """
    def truth(name):
        return traci.vehicle.getParameter(name, "n")
    traci.start(SUMO)
    for step in steps(45):
        if step < 25:
            traci.vehicle.setParameter("blocker", "n", step)
        note(truth("blocker"))
"""
STANDING = {"time-to-teleport": "-1"}


def counted(folder, settings):
    script = scripts.write(folder, COUNTING, STANDING)
    run = scripts.bridged(script, settings | {"script.truth": "truth"})
    return run.summary, [int(value or -1) for value in scripts.notes(folder)]


@pytest.mark.parametrize("model", ["ideal", "80211p"])
def test_commands_are_repeated_and_keep_their_order(model, tmp_path):
    summary, values = counted(tmp_path, {"channel.model": model, "channel.loss": 0.6})
    assert values == sorted(values) and values[-1] == 24
    assert 3 < len(set(values)) < 20
    assert summary["comm"]["CUSTOM"]["sent"] > summary["script"]["reports"]["sent"]


def test_a_command_takes_the_channels_latency(tmp_path):
    summary, values = counted(tmp_path, IDEAL | {"channel.latency": 3})
    assert values[10:25] == list(range(6, 21))  # it is read at the first turn after it arrives
    assert summary["script"]["commands"]["delay_s_mean"] >= 3


@pytest.mark.parametrize(
    "cut",
    [
        {"channel.loss": 1},
        {"channel.loss_by_direction.i2v": 1},
        {"equipment.connected": 0},
        {"variant": "baseline"},
    ],
    ids=str,
)
def test_no_command_arrives_without_a_way(cut, tmp_path):
    summary, values = counted(tmp_path, IDEAL | cut)
    assert set(values) == {-1} and summary["script"]["commands"]["carried_out"] == 0


def test_a_baseline_keeps_the_experiment_and_drops_the_control(tmp_path):
    body = """
        def accident():
            traci.lane.setMaxSpeed("B1C1_1", 3)
        traci.start(SUMO)
        traci.route.add("own", ["A1B1", "B1C1"])
        traci.vehicletype.setTau("lorry", 2)
        traci.vehicle.add("extra", "own", departLane="best")
        traci.vehicle.setMaxSpeed("extra", 6)
        list(steps(3))
        accident()
        traci.vehicle.setMaxSpeed("extra", 2)
        traci.vehicletype.setTau("lorry", 3)
        traci.trafficlight.setProgram("B1", "off")
        note([traci.vehicle.getMaxSpeed("extra"), traci.vehicletype.getTau("lorry")])
        note([traci.trafficlight.getProgram("B1"), traci.lane.getMaxSpeed("B1C1_1")])
    """
    settings = IDEAL | {"variant": "baseline", "script.truth": "accident"}
    run = scripts.bridged(scripts.write(tmp_path, body), settings)
    assert scripts.notes(tmp_path) == [[6, 2], ["0", 3]]
    assert run.summary["script"]["commands"]["dropped"] == 3


@pytest.mark.parametrize(
    "command", ['setMaxSpeed("v", 1)', 'setStop("v", "A0B0", 60, 1, duration=900)']
)
def test_holding_a_vehicle_up_counts_as_delay(command, tmp_path):
    body = f"""
        traci.start(SUMO)
        traci.simulationStep()
        traci.vehicle.{command}
        list(steps(50))
    """
    routes = '<routes><trip id="v" depart="15:00:00" from="A0B0" to="B0C0"/></routes>'
    run = scripts.bridged(scripts.write(tmp_path, body, files={"demand/all.rou.xml.gz": routes}))
    assert 42 < run.kpi["delay_h"] * 3600 < 51  # at most 60 m in 50 s, of 13.9 m/s
