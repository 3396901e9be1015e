"""A user's outputs and devices are respected, and land in the run folder."""

import pytest
import town
from town import QUICK, plain_copy, plain_trips, records, state_of

import bridge
from bridge.config import input_files, load_scenario

DETECTORS = """<additional>
    <inductionLoop id="a" lane="B0B1_1" pos="10" period="20" file="../out/loops.xml"/>
    <e1Detector id="b" lane="B0B1_1" pos="20" period="20" file="../out/loops.xml"/>
    <laneAreaDetector id="c" lane="A1B1_1" pos="5" endPos="60" period="20" file="area.xml"/>
    <edgeData id="d" file="edges.xml" edgesFile="more/chosen.txt"/>
    <timedEvent type="SaveTLSStates" source="B1" dest="lights.xml"/>
    <calibrator id="e" edge="C0C1" pos="5" output="calibrator.xml">
        <flow begin="54000" end="54030" speed="10"/>
    </calibrator>
    <include href="deeper/limits.xml"/>
</additional>"""
FILES = {
    "more/detectors.xml": DETECTORS,
    "more/chosen.txt": "edge:A1B1\n",
    "more/deeper/limits.xml": '<add><include href="sign.xml"/><routeProbe id="f" edge="A1B1" '
    'period="20" file="area.xml"/></add>',
    "more/deeper/sign.xml": '<add><variableSpeedSign id="g" lanes="A1B1_1">'
    '<step time="54010" speed="5"/></variableSpeedSign></add>',
    "out/keep.txt": "theirs",
}
BY_DEVICE = QUICK | {"output.conflicts": "ssm"}
WITH_FILES = {"additional-files": "town.add.xml,more/detectors.xml", "end": 54040}


def outputs(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("naming", [{}, {"output-prefix": "mon_", "output-suffix": "_2"}])
def test_outputs_are_those_of_plain_sumo_under_the_same_names(tmp_path, monkeypatch, naming):
    options = {
        "tripinfo": "out/trips.xml.gz",
        "tripinfo-output.write-unfinished": "true",
        "lanechange-output": "changes.xml",
        "fcd-output": "out/fcd.xml",
        "stop-output": "stops.xml",
        "human-readable-time": "true",
    }
    config = town.write(tmp_path / "town", WITH_FILES | options | naming, FILES)
    plain = plain_copy(config, tmp_path / "plain")
    before = state_of(config.parent)
    monkeypatch.chdir(config.parent)
    run = bridge.run("town.sumocfg", QUICK, out=tmp_path / "run")
    assert state_of(config.parent) == before
    written = outputs(plain) - outputs(config.parent)
    assert len(written) == 10
    for name in written:
        assert records(run.folder / "sumo" / name) == records(plain / name), name
    assert run.kpi["delay_h"] > 0 and run.kpi["co2_g_per_km"] > 0

    for name in written:
        (run.folder / "sumo" / name).unlink()
    town.sumo(run.folder / "sumo" / "run.sumocfg")
    assert len(written - outputs(run.folder / "sumo")) == 2  # the copies of what the KPIs need
    assert state_of(config.parent) == before


def test_outputs_outside_their_folder_or_with_a_name_of_the_bridge(tmp_path):
    options = {
        "summary-output": tmp_path / "elsewhere" / "steps.xml",
        "queue-output": r"C:\Users\me\steps.xml",
        "fcd-output": "../../fcd.xml",
        "vehroute-output": "tripinfo.xml",
        "log": "run.sumocfg",
        "error-log": "errors.txt",
        "end": 54040,
    }
    config = town.write(tmp_path / "a" / "town", options)
    before = outputs(tmp_path)
    sumo = bridge.run(config, QUICK, out=tmp_path / "run").folder / "sumo"
    assert all(name.startswith("run/") for name in outputs(tmp_path) - before)
    firsts = {"steps": "step", "2-steps": "data", "fcd": "timestep", "2-tripinfo": "vehicle"}
    for name, tag in (firsts | {"tripinfo": "tripinfo"}).items():
        assert records(sumo / f"{name}.xml")[0][0] == tag
    assert "Loading" in (sumo / "2-run.sumocfg").read_text()
    assert "Teleporting" in (sumo / "errors.txt").read_text()


def test_their_format_holds_for_all_but_what_the_kpis_need(tmp_path, caplog):
    options = {"output.format": "csv", "fcd-output": "fcd.xml", "tripinfo-output": "trips.xml"}
    config = town.write(tmp_path / "town", options | {"end": 54040})
    run = bridge.run(config, QUICK, out=tmp_path / "run")
    assert "vehicle_speed" in (run.folder / "sumo" / "fcd.csv").read_text().splitlines()[0]
    assert run.kpi["delay_h"] > 0
    assert "tripinfo-output is written as XML" in caplog.text


@pytest.mark.parametrize(
    ("device", "left_out"),
    [("emissions", []), ("ssm", ["critical_events"]), ("tripinfo", ["delay_h", "stops_per_km"])],
)
def test_their_share_of_a_device_stays_and_no_kpi_is_made_of_a_part(
    tmp_path, caplog, device, left_out
):
    options = {f"device.{device}.probability": 0.5, "device.rerouting.probability": 0.5}
    config = town.write(tmp_path / "town", options | {"device.rerouting.period": 5})
    run = bridge.run(config, BY_DEVICE, out=tmp_path / "run")
    assert records(run.folder / "sumo/tripinfo.xml") == plain_trips(config, tmp_path / "plain")
    equipped = [
        path.read_text().count(f" {device}_") + path.read_text().count(f'"{device}_')
        for path in (run.folder / "sumo/tripinfo.xml", tmp_path / "plain/t.xml")
    ]
    assert 0 < equipped[0] == equipped[1] < run.kpi["arrived"]
    assert [name for name, value in run.kpi.items() if value is None] == left_out
    assert not left_out or f"{left_out[0]} is left out" in caplog.text


def test_their_ssm_output_serves_the_kpi_if_it_has_every_conflict(tmp_path):
    options = {
        "device.ssm.probability": 1,
        "device.ssm.measures": "DRAC TTC",
        "device.ssm.thresholds": "2 3",
        "device.ssm.file": "ssm.xml",
    }
    config = town.write(tmp_path / "town", options)
    theirs = bridge.run(config, BY_DEVICE, out=tmp_path / "theirs")
    plain = plain_copy(config, tmp_path / "plain")
    assert records(theirs.folder / "sumo/ssm.xml") == records(plain / "ssm.xml")
    ours = bridge.run(town.write(tmp_path / "bare"), BY_DEVICE, out=tmp_path / "ours")
    assert theirs.kpi["critical_events"] == ours.kpi["critical_events"] > 0
    lower = BY_DEVICE | {"sumo.options.device.ssm.thresholds": "2 1.5"}
    assert bridge.run(config, lower, out=tmp_path / "lower").kpi["critical_events"] is None


def test_a_device_file_that_a_vehicle_type_names(tmp_path):
    device = (
        '<param key="has.ssm.device" value="true"/><param key="device.ssm.file" value="s.xml"/>'
    )
    routes = town.ROUTES.replace('vClass="bus"/>', f'vClass="bus">{device}</vType>')
    config = town.write(tmp_path / "town", files={"demand/all.rou.xml.gz": routes})
    before = state_of(config.parent)
    run = bridge.run(config, QUICK, out=tmp_path / "run")
    assert state_of(config.parent) == before
    plain = plain_copy(config, tmp_path / "plain")
    assert records(run.folder / "sumo/demand/s.xml") == records(plain / "demand/s.xml") != []
    assert run.kpi["critical_events"] > 0
    assert bridge.run(config, BY_DEVICE, out=tmp_path / "ssm").kpi["critical_events"] is None


def test_a_sweep_knows_every_file_that_the_scenario_reads(tmp_path):
    config = town.write(tmp_path, WITH_FILES, FILES)
    files = input_files(load_scenario(config))
    assert {f.relative_to(tmp_path).as_posix() for f in files} == outputs(tmp_path) - {
        "out/keep.txt"
    }
