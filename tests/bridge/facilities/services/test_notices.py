"""DENMs (EN 302 637-3, clause 8), and the versioned MAPEMs."""

import lab
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bridge import RoadsideApp, VehicleApp
from bridge.facilities.services.den import EventTable
from messages import Custom, Denm, Mapem, MapLane, SafeSpot

STANDING = lab.car("a", 50)


def reader(held):
    """A vehicle app that notes, each second, what `held` finds in its map."""
    found = {}

    class Reader(VehicleApp):
        def step(self):
            found[round(self.now)] = held(self.ldm)

    return Reader, found


def test_an_event_is_repeated_updated_and_cancelled(tmp_path):
    class Works(RoadsideApp):
        def start(self):
            self.env.process(self.story())

        def story(self):
            yield self.env.timeout(2)
            event = self.warn(Denm(cause=Denm.ROADWORKS, speed_limit=20), every=0.5)
            yield self.env.timeout(4)
            event.speed_limit = 10
            self.warn(event, every=0.5)
            yield self.env.timeout(4)
            self.cancel(event, every=1, during=3)

    ear, heard = lab.listener("on_denm", VehicleApp)
    app, held = reader(lambda ldm: [denm.speed_limit for denm in ldm.denms()])
    result = lab.run(tmp_path, STANDING, Works, ear, app)
    news = [(now, m.content.speed_limit, m.content.termination) for _, now, m in heard]
    assert news == [(2.1, 20, Denm.ACTIVE), (6.1, 10, Denm.ACTIVE), (10.1, 10, Denm.CANCELLED)]
    assert len({(m.content.originator, m.content.sequence) for _, _, m in heard}) == 1
    assert [held[t] for t in (1, 5, 9, 11)] == [[], [20], [10], []]
    assert result.summary["comm"]["DENM"]["sent"] == 8 + 8 + 3


def test_an_event_expires_at_sender_and_receiver(tmp_path):
    class Brief(RoadsideApp):
        def start(self):
            self.warn(Denm(validity=5), every=1)

    app, held = reader(lambda ldm: len(ldm.denms()))
    result = lab.run(tmp_path, STANDING, Brief, app)
    assert (held[4], held[5]) == (1, 0)
    assert result.summary["comm"]["DENM"]["sent"] == 5


def test_an_event_is_news_only_within_its_relevance_area(tmp_path):
    class Local(RoadsideApp):
        def start(self):
            self.warn(Denm(x=400, y=-4.8, radius=100), every=0.1)

    ear, heard = lab.listener("on_denm", VehicleApp)
    lab.run(tmp_path, lab.car("moving", 0, 25, lane=1) + STANDING, Local, ear)
    assert [(name, now) for name, now, _ in heard] == [("moving", pytest.approx(12.2, abs=0.11))]


@given(st.lists(st.integers(0, 3), min_size=1, max_size=12))
def test_in_any_order_the_newest_version_wins(arrivals):
    """Version 3 is the cancellation."""
    table = EventTable()
    for n in arrivals:
        times = {"detected_ns": n, "reference_ns": n}
        table.accept(Denm(originator=1, sub_cause=n, termination=int(n == 3), **times), 10)
    assert [denm.sub_cause for denm in table.active(10)] == [n for n in [max(arrivals)] if n < 3]


def test_a_map_is_news_once_per_revision_and_is_forgotten(tmp_path):
    class Mapper(RoadsideApp):
        def step(self):
            spots = [SafeSpot(id="bay", occupied=self.now >= 5)]
            mapem = Mapem(id=9, validity=3, lanes=[MapLane(closed=True)], safe_spots=spots)
            self.publish(mapem, every=0.5) if self.now < 10 else self.withdraw(mapem)

    ear, heard = lab.listener("on_mapem", VehicleApp)
    app, held = reader(lambda ldm: [mapem.revision for mapem in ldm.mapems()])
    result = lab.run(tmp_path, STANDING, Mapper, ear, app)
    news = [(m.content.revision, m.content.safe_spots[0].occupied) for _, _, m in heard]
    assert news == [(1, False), (2, True)]
    assert [held[t] for t in (4, 12, 13)] == [[1], [2], []]
    assert result.summary["comm"]["MAPEM"]["sent"] == 20


@pytest.mark.parametrize("hops", [1, 3])
def test_a_geobroadcast_is_passed_up_only_inside_its_area(tmp_path, hops):
    class Sender(RoadsideApp):
        def start(self):
            if self.name == "r0":
                self.send(Custom(topic="near"), radius=50, hops=hops)
                self.send(Custom(topic="all"), hops=hops)

    ear, heard = lab.listener("on_custom")
    lab.run(tmp_path, "", Sender, ear, rsus=(100, 149, 151), settings={"duration": 1})
    got = sorted((name, message.content.topic) for name, _, message in heard)
    assert got == [("r1", "all"), ("r1", "near"), ("r2", "all")]
