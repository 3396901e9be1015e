"""Captures of real runs, read back by Wireshark's own dissectors."""

import json
import math
import shutil
import subprocess

import lab
import polars as pl
import pytest

import bridge
from bridge import RoadsideApp
from messages import (
    Denm,
    MapConnection,
    Mapem,
    MapLane,
    Point,
    SignalGroup,
    SignalPhase,
    Spatem,
    Srem,
    Ssem,
)

pytest.importorskip("pycrate_asn1dir", reason="needs the extra 'pcap'")
pytestmark = pytest.mark.skipif(not shutil.which("tshark"), reason="needs tshark on the PATH")

FIELDS = """frame.time_epoch frame.interface_name frame.packet_flags_direction frame.protocols
    _ws.expert.message _ws.malformed geonw.bh.rhl geonw.src_pos.lat geonw.src_pos.long
    geonw.src_pos.speed geonw.src_pos.hdg geonw.gxc.radius geonw.gxc.longitude btpb.dstport
    its.stationID its.latitude its.longitude its.speedValue its.headingValue its.causeCode
    its.subCauseCode its.vehicleLengthValue its.drivingLaneStatus cam.generationDeltaTime
    cam.stationType denm.termination denm.speedLimit denm.validityDuration denm.relevanceDistance
    dsrc.id dsrc.region dsrc.name dsrc.x dsrc.y dsrc.lon dsrc.long dsrc.lane dsrc.signalGroup
    dsrc.eventState dsrc.minEndTime dsrc.maxEndTime dsrc.likelyTime
    dsrc.speed dsrc.directionalUse dsrc.queueLength dsrc.requestID dsrc.requestType dsrc.role
    dsrc.request dsrc.sequenceNumber dsrc.minute dsrc.second dsrc.stationID
    dsrc.signalStatusPackage.status"""
CAM, DENM, MAPEM, SPATEM = "2001", "2002", "2003", "2004"
CARS = lab.car("a", 100, speed=25) + lab.car("7", 300, lane=1)
EAST = 1e7 * 180 / (math.pi * 6_378_137)  # tenths of a microdegree per metre, on the equator
NORTH = EAST / (1 - 0.00669438)


class Talker(RoadsideApp):
    def start(self):
        start = self.road("main").place(500)
        works = Denm(cause=Denm.ROADWORKS, sub_cause=4, x=500, y=-5, radius=400, validity=60)
        works.MergeFrom(Denm(start=start, closed_lanes=[0], speed_limit=50 / 3.6))
        self.works = self.warn(works, hops=3)
        approach = MapLane(id="in", shape=[Point(x=0, y=0), Point(x=400, y=0), Point(x=490, y=2)])
        approach.connections.append(MapConnection(to_lane="out", signal_group=3))
        leaving = MapLane(id="out", shape=[Point(x=510, y=0), Point(x=550, y=0)])
        self.publish(Mapem(id=0x20007, lanes=[approach, leaving], reference=Point(x=500)))
        shut = MapLane(id="é", start=start, length=50, closed=True, speed_limit=10)
        self.publish(Mapem(id=8, lanes=[shut]))
        phases = [
            SignalPhase(light=SignalPhase.GREEN, end_ns=12_300_000_000),
            SignalPhase(light=SignalPhase.RED, end_ns=3_601_000_000_000_000),
            SignalPhase(light=SignalPhase.GREEN, min_end_ns=10**10, end_ns=2 * 10**10),
            SignalPhase(min_end_ns=3 * 10**10, end_ns=3 * 10**10, max_end_ns=3 * 10**10),
        ]
        self.publish(Spatem(id=0x20007, groups=[SignalGroup(id=3, phases=phases, queue_length=42)]))
        srem = Srem(junction=0x20007, request=9, sequence=4, from_lane=1, to_lane=2)
        srem.type, srem.role, srem.arrival_ns = Srem.UPDATE, Srem.EMERGENCY, 125_500_000_000
        self.send(srem)
        answer = Ssem.Answer(station=77, request=9, sequence=4, from_lane=1, status=Ssem.GRANTED)
        self.send(Ssem(junction=0x20007, sequence=5, answers=[answer]))
        self.env.process(self.finish())

    def finish(self):
        yield self.env.timeout(1)
        self.cancel(self.works)
        # What no ETSI field can hold is cut to fit, and must not stop the run.
        self.warn(Denm(cause=999, sub_cause=999, x=1e9, radius=1e6, speed_limit=99), hops=2)
        self.publish(Mapem(id=9))
        self.publish(Spatem(id=9))
        self.send(Srem(request=999, sequence=999, from_lane=999))
        self.send(Ssem(sequence=999))


def read(run):
    """A dictionary per packet, with a list for each field."""
    options = [word for field in FIELDS.split() for word in ("-e", field)]
    command = ["tshark", "-n", "-r", run.folder / "messages.pcapng", "-T", "json", *options]
    done = subprocess.run(command, capture_output=True, check=True)
    packets = [packet["_source"]["layers"] for packet in json.loads(done.stdout)]
    for packet in packets:
        assert packet["frame.protocols"] == ["eth:ethertype:gnw:btpb:its"]
        assert "_ws.malformed" not in packet
        assert all("Remain Hop Limit" in note for note in packet.get("_ws.expert.message", []))
    return packets


def only(packets, port=None, at=None, sent=None):
    wanted = {"btpb.dstport": port, "frame.interface_name": at}
    if sent is not None:
        wanted["frame.packet_flags_direction"] = "0x00000002" if sent else "0x00000001"
    return [p for p in packets if all(v is None or p[k] == [v] for k, v in wanted.items())]


def numbers(packet, *fields):
    return [float(value) for field in fields for value in packet[field]]


def capture(folder, stations, *apps, **settings):
    settings = {"duration": 3, "output.pcap": stations, "channel.loss": 0.3} | settings
    return lab.run(folder, CARS, *apps, settings=settings)


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    return capture(tmp_path_factory.mktemp("pcap"), True, Talker)


@pytest.fixture(scope="module")
def packets(run):
    return read(run)


def test_it_holds_every_frame_and_every_delivery_in_time_order(run, packets):
    for kind, port in {"CAM": CAM, "DENM": DENM, "MAPEM": MAPEM, "SPATEM": SPATEM}.items():
        counted = run.summary["comm"][kind]
        assert len(only(packets, port, sent=True)) == counted["sent"] > 0
        assert len(only(packets, port, sent=False)) == counted["received"] > 0
    assert run.summary["comm"]["CAM"]["lost"]["injected"] > 0
    times = [float(packet["frame.time_epoch"][0]) for packet in packets]
    assert times == sorted(times)


def test_a_cam_has_its_senders_position_and_speed(run, packets):
    station = run.table("stations").filter(name="a")
    cams = only(packets, CAM, "a", sent=True)
    assert len(cams) > 10
    for cam in cams:
        (time,) = numbers(cam, "frame.time_epoch")
        place = [-4.8 * NORTH, (100 + 25 * (time - station["joined"].item())) * EAST]
        assert numbers(cam, "its.latitude", "its.longitude") == pytest.approx(place, abs=1)
        assert numbers(cam, "geonw.src_pos.lat", "geonw.src_pos.long") == pytest.approx(
            place, abs=1
        )
        assert numbers(cam, "its.speedValue", "geonw.src_pos.speed") == [2500, 2500]
        assert numbers(cam, "its.headingValue", "geonw.src_pos.hdg") == [900, 900]
        assert numbers(cam, "its.vehicleLengthValue", "cam.stationType") == [50, 5]
        assert numbers(cam, "its.stationID") == [station["station"].item()]
        assert numbers(cam, "cam.generationDeltaTime") == [math.floor(1000 * time)]


def test_a_denm_has_its_cause_place_and_area_and_can_be_cancelled(packets):
    works, *later = only(packets, DENM, sent=True)
    assert numbers(works, "its.causeCode", "its.subCauseCode") == [3, 4]
    place = numbers(works, "its.latitude", "its.longitude", "geonw.gxc.longitude")
    assert place == pytest.approx([-5 * NORTH, 500 * EAST, 500 * EAST], abs=1)
    assert numbers(works, "geonw.gxc.radius", "geonw.bh.rhl") == [400, 3]
    assert numbers(works, "denm.speedLimit", "denm.validityDuration") == [50, 60]
    assert works["denm.relevanceDistance"] == ["3"]  # less than 500 m
    assert works["its.drivingLaneStatus"] == ["40"]  # the bits 01: the outer lane of two
    assert sorted(denm.get("denm.termination", []) for denm in later) == [[], ["0"]]
    assert sorted(numbers(denm, "geonw.gxc.radius") for denm in later) == [[400], [65_535]]


def test_a_mapem_and_its_spatem(packets):
    def first(port, number):
        return next(packet for packet in only(packets, port) if packet["dsrc.id"][-1:] == [number])

    packets = [packet for packet in packets if "dsrc.id" in packet]
    junction, segment, lights = first(MAPEM, "7"), first(MAPEM, "8"), first(SPATEM, "7")
    assert junction["dsrc.name"] == ["in", "out"]
    assert numbers(junction, "dsrc.long", "dsrc.lon") == pytest.approx([500 * EAST, 0], abs=1)
    # From the stop line back. The third node is too far for an offset, and has its longitude.
    assert numbers(junction, "dsrc.x") == [-1000, -9000, 1000, 4000]
    assert numbers(junction, "dsrc.y") == [200, -200, 0, 0]
    assert numbers(junction, "dsrc.lane", "dsrc.signalGroup", "dsrc.region") == [2, 3, 2]
    assert junction["dsrc.directionalUse"] == ["80", "40"]  # ingress, egress
    assert numbers(segment, "dsrc.x", "dsrc.speed", "dsrc.directionalUse") == [0, 5000, 500, 0]
    assert numbers(lights, "dsrc.region", "dsrc.signalGroup") == [2, 3]
    assert numbers(lights, "dsrc.eventState") == [6, 3, 6, 1]
    assert numbers(lights, "dsrc.minEndTime") == [123, 36_000, 100, 300]
    assert numbers(lights, "dsrc.likelyTime", "dsrc.maxEndTime") == [200, 300]
    assert numbers(lights, "dsrc.queueLength") == [42]


def test_a_request_for_priority_and_its_answer(packets):
    asked, answered = (only(packets, port, "r0", sent=True)[0] for port in ("2007", "2008"))
    for packet in (asked, answered):
        assert numbers(packet, "dsrc.region", "dsrc.id")[:2] == [2, 7]
    assert numbers(asked, "dsrc.requestID", "dsrc.requestType", "dsrc.role") == [9, 2, 6]
    assert numbers(asked, "dsrc.sequenceNumber", "dsrc.lane", "dsrc.minute") == [4, 1, 2, 2]
    assert numbers(asked, "dsrc.second")[-1] == 5500
    assert numbers(answered, "dsrc.stationID", "dsrc.request", "dsrc.lane") == [77, 9, 1]
    assert numbers(answered, "dsrc.sequenceNumber", "dsrc.signalStatusPackage.status") == [5, 4, 4]


def test_one_station_is_its_part_of_all_and_watching_changes_nothing(tmp_path, run, packets):
    assert read(capture(tmp_path, 7, Talker)) == only(packets, at="7")
    plain = capture(tmp_path, False, Talker)
    assert not (plain.folder / "messages.pcapng").exists()
    assert (plain.digest, plain.summary["comm"]) == (run.digest, run.summary["comm"])


def test_a_network_with_a_projection(tmp_path):
    """Two points at 60° N, 3° off the zone's meridian, where grid north is 2.6° from true."""
    file = lab.scenario(tmp_path, lab.car("a", 0, speed=25, lane=1))
    file.with_name("road.nod.xml").write_text(
        '<nodes><node id="a" x="11.99" y="60"/><node id="b" x="11.99" y="60.01"/></nodes>'
    )
    geo = {"proj.utm": True, "offset.disable-normalization": False}
    settings = {"duration": 3, "output.pcap": "a", "sumo.netconvert": geo}
    run = bridge.run(file, settings, out=tmp_path / "out")
    assert run.table("trajectories").select(pl.col("heading").min()).item() > 357
    joined = run.table("stations")["joined"].item()
    cams = read(run)
    assert len(cams) > 10
    for cam in cams:
        driven = 25 * (numbers(cam, "frame.time_epoch")[0] - joined)
        # A degree is 111,412 m north and 55,800 m east here. The lane is 1.6 m right of the line.
        place = [1e7 * (60 + driven / 111_412), 1e7 * (11.99 + 1.6 / 55_800)]
        assert numbers(cam, "its.latitude", "its.longitude") == pytest.approx(place, abs=5)
        assert cam["its.headingValue"] == ["0"]


def test_a_mistyped_name_is_pointed_out(tmp_path, caplog):
    capture(tmp_path, ["a", "r00"], duration=1)
    (warning,) = [text for text in caplog.messages if "output.pcap" in text]
    assert warning.endswith("was called 'r00'. Did you mean 'r0'?")


def test_without_pycrate_the_run_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("bridge.pcap.capture.find_spec", lambda name: None)
    with pytest.raises(bridge.InputError, match=r"pip install '.\[pcap\]'"):
        capture(tmp_path, True)
