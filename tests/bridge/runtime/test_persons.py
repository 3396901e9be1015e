"""Persons with radios and apps, and the VAMs that they and cyclists send."""

import shutil
import subprocess
from contextlib import nullcontext

import lab
import numpy as np
import pytest
from app_peers import served

from bridge import PersonApp, RoadsideApp, VehicleApp
from messages import StationType, sizes

WALKER = """
<vType id="brisk" vClass="pedestrian" desiredMaxSpeed="1.6" speedDev="0"/>
<vType id="bike" vClass="bicycle"/>
<person id="p" type="brisk" depart="0" departPos="100">
<walk edges="road" arrivalPos="900"/></person>
""" + lab.car("b", 300, 5, lane=1, type="bike")
PERSONS = {"equipment.persons": True, "sumo.options.pedestrian.striping.dawdling": 0}


def heard(folder, settings):
    got = []

    class Ear(RoadsideApp):
        def on_vam(self, message):
            got.append(("VAM", message.content.motion.type, message.sent_at))

        def on_cam(self, message):
            got.append(("CAM", message.content.motion.type, message.sent_at))

    lab.run(folder, WALKER, Ear, settings=settings)
    return got


@pytest.mark.parametrize(
    ("settings", "walker", "cyclist"),
    [
        ({}, None, "CAM"),
        ({"groups.all.share": 1}, None, "CAM"),
        (PERSONS, "VAM", "CAM"),
        (PERSONS | {"messages.vam": True}, "VAM", "VAM"),
        (PERSONS | {"messages.vam": False}, None, "CAM"),
        ({"equipment.classes": ["pedestrian"]}, "VAM", None),
        ({"groups.phones.classes": ["pedestrian"]}, "VAM", "CAM"),
        (PERSONS | {"equipment.connected": 0}, None, None),
    ],
)
def test_who_sends_what(tmp_path, settings, walker, cyclist):
    sent = {(kind, sender) for kind, sender, _ in heard(tmp_path, settings | {"duration": 3})}
    expected = {(walker, StationType.PEDESTRIAN), (cyclist, StationType.CYCLIST)}
    assert sent == {pair for pair in expected if pair[0]}


@pytest.mark.parametrize(("longest", "interval"), [(1, 1), (5, 4 / 1.6)])
def test_a_vam_goes_after_four_metres_or_the_longest_interval(tmp_path, longest, interval):
    got = heard(tmp_path, PERSONS | {"messages.vam_interval": longest})
    times = [time for kind, _, time in got if kind == "VAM" and time > 3]
    assert np.diff(times) == pytest.approx(interval, abs=0.11)


@pytest.mark.parametrize("remote", [False, True])
def test_a_person_runs_its_own_apps_and_commands_itself(tmp_path, remote):
    seen, driven = {}, []

    class Phone(PersonApp):
        def step(self):
            seen[round(self.now)] = self.ego, self.ldm.objects().type.tolist()
            self.set_speed(0 if 5 < self.now < 10 else None)

    class Wheel(VehicleApp):
        def start(self):
            driven.append(self.name)

    with served(Phone) if remote else nullcontext() as address:
        peer = {"apps.Phone.remote.address": address} if remote else {}
        lab.run(tmp_path, WALKER, Phone, Wheel, settings=PERSONS | peer)
    assert [seen[time][0].speed for time in (4, 9, 15)] == pytest.approx([1.6, 0, 1.6])
    ego, others = seen[4]
    assert (ego.edge, ego.lane_position) == ("road", pytest.approx(100 + 4 * 1.6, abs=0.3))
    assert (others, driven) == ([StationType.CYCLIST], ["b"])


@pytest.mark.skipif(not shutil.which("tshark"), reason="needs tshark on the PATH")
def test_a_captured_vam_is_packed_as_its_asn1_says(tmp_path):
    """Wireshark 4.0 gives the payload only as bytes, so the fields are read by their widths."""
    pytest.importorskip("pycrate_asn1dir", reason="needs the extra 'pcap'")
    run = lab.run(tmp_path, WALKER, settings=PERSONS | {"output.pcap": "p", "duration": 5})
    fields = (
        "-Y btpb.dstport==2018 -T fields -e geonw.src_pos.long -e data.data --disable-protocol its"
    )
    command = ["tshark", "-n", "-r", run.folder / "messages.pcapng", *fields.split()]
    lines = subprocess.run(command, capture_output=True, check=True, text=True).stdout.splitlines()
    payloads = [bytes.fromhex(line.split()[1]) for line in lines]
    assert {len(each) for each in payloads} == {sizes.VAM, sizes.VAM + sizes.VAM_LOW_FREQUENCY}
    bits, values = "".join(f"{byte:08b}" for byte in payloads[-1]), {}
    widths = {"version": 8, "id": 8, "station": 32, "time": 16, "optional": 7, "type": 8}
    widths |= {
        "lat": 31,
        "long": 32,
        "accuracy": 60,
        "more": 12,
        "heading": 12,
        "_": 7,
        "speed": 14,
    }
    for name, width in widths.items():
        values[name], bits = int(bits[:width], 2), bits[width:]
    assert (values["id"], values["type"]) == (14, StationType.PEDESTRIAN)
    assert (values["heading"], values["speed"]) == (900, 160)
    assert values["long"] - 1_800_000_000 == int(lines[-1].split()[0])
