"""Cellular and several radios, in whole runs."""

import lab
import pytest
import traci_scripts
from lab import car, listener

from bridge import CentreApp, RoadsideApp, VehicleApp
from bridge.errors import InputError
from messages import Denm

MOBILE = {"channel.radios.mobile": {"model": "cellular", "carries": ["DENM"]}}
SHORT = {"duration": 4, "channel.model": "simple"}


class Warner(RoadsideApp):
    def step(self):
        self.warn(Denm(x=100, y=0, radius=5000))


class Centre(Warner, CentreApp):
    pass


def test_a_denm_outlives_an_outage_by_cellular_and_comes_once(tmp_path):
    def seconds_heard(more):
        ear, heard = listener("on_denm", VehicleApp)
        outage = {"channel.outages.mast": {"rsu": "r0", "start": 2, "duration": 9, "radio": "main"}}
        lab.run(tmp_path, car("a", 200), Warner, ear, settings=SHORT | outage | more)
        return [int(denm.sent_at) for _, _, denm in heard]

    alone = seconds_heard({})
    assert alone[-1] == 1 and seconds_heard(MOBILE) == [*alone, 2, 3]


def test_over_cellular_a_centre_needs_no_rsu(tmp_path):
    (ear, heard), (centre, cams) = listener("on_denm", VehicleApp), listener("on_cam", CentreApp)
    cars, keys = car("a", 10) + car("b", 1990), SHORT | {"channel.model": "cellular"}
    run = lab.run(tmp_path, cars, Centre, centre, ear, settings=keys, rsus=())
    assert {name for name, _, _ in heard} == {"a", "b"}
    assert len({cam.sender for _, _, cam in cams}) == 2 and "covers no road" not in str(run.summary)
    with pytest.raises(InputError, match="needs an RSU"):
        lab.run(tmp_path, cars, Centre, settings=SHORT, rsus=())


def test_over_cellular_a_script_reads_and_commands_with_no_rsu(tmp_path):
    body = """
        traci.start(SUMO)
        for step in steps(12):
            for name in traci.vehicle.getIDList()[:1]:
                traci.vehicle.setSpeed(name, 1)
                note(traci.vehicle.getSpeed(name))
        traci.close()
    """
    script = traci_scripts.write(tmp_path, body)
    run = traci_scripts.bridged(script, {"channel.model": "cellular"}, out=tmp_path / "out")
    assert traci_scripts.notes(tmp_path)[-1] == 1
    assert run.table("stations").filter(kind="rsu")["name"].to_list() == ["server"]


def test_groups_with_different_radios_lose_their_links_in_any_transport(tmp_path):
    keys = SHORT | {
        "channel.radios.mobile.model": "cellular",
        "groups.old": {"types": ["car"], "radios": ["main"]},
        "groups.new": {"types": ["driven"], "radios": ["mobile"]},
    }
    cars = car("a", 100) + car("b", 150, type="driven")
    near, far = (
        lab.run(tmp_path, cars, settings=keys | {"transport": way}, rsus=()).summary
        for way in ("inprocess", "zmq")
    )
    cams = near["comm"]["CAM"]
    assert cams["lost"] == {"no_radio": cams["sent"]} and far["comm"] == near["comm"]
    with pytest.raises(InputError, match=r"groups.new.radios: there is no radio 'mobil'"):
        lab.run(tmp_path, cars, settings=keys | {"groups.new.radios": ["mobil"]})
