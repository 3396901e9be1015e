"""The same app gives the same run, wherever it is."""

import zlib
from contextlib import ExitStack

import numpy as np
import pytest
from app_peers import junction, served
from peers import serving
from polars.testing import assert_frame_equal

import bridge
from bridge import CentreApp, FleetApp, InputError, Parameters, RoadsideApp, RunError, VehicleApp
from bridge.api.port import Ego
from bridge.remote import codec
from bridge.remote.server import AppServer
from messages import (
    Custom,
    Denm,
    Ivim,
    Manoeuvre,
    Mapem,
    Sign,
    Spatem,
    SpeedAdvice,
    Srem,
    Ssem,
    Vam,
)
from messages import app_pb2 as pb
from netsim_adapters.remote.security import make_keys


class Witness:
    """Records a checksum of all that it learns, types included."""

    def note(self, *facts):
        with np.printoptions(floatmode="unique"):
            self.record("learnt", zlib.crc32(repr(facts).encode()))

    def look(self):
        ldm = self.ldm
        self.note(list(ldm.objects()), list(ldm.sensed()), ldm.unseen_for([90, 900], [-5, -5]))
        self.note(self.now, ldm.denms(), ldm.mapems(), ldm.spatems(), ldm.ivims())

    def stop(self):
        self.note(self.now, self.name, self.station, self.random.random(), self.map)

    on_cam = on_cpm = on_mcm = on_denm = on_mapem = on_spatem = on_ivim = note
    on_custom = on_response = on_srem = on_ssem = on_vam = note


class Operator(Witness, RoadsideApp):
    class Params(Parameters):
        speeds: tuple[float, ...] = (12.5,)

    def start(self):
        self.note(self.params, self.rsus, self.detectors, self.signals)
        self.record("never", None)
        self.env.process(self._script())

    def step(self):
        self.look()
        self.note(self.detector("loop", 3), self.signal("lights"))
        self.note(self.signal("lights").elapsed, list(map(list, self.signal("lights").lights)))
        for user in self.ldm.objects():
            if user.station > 2:
                self.advise(user.station, SpeedAdvice(speed=self.params.speeds[0]))
        with pytest.raises(InputError, match="not wired") as refusal:
            self.detector("elsewhere")
        self.note(str(refusal.value))

    def _script(self):
        event = self.warn(Denm(x=200, radius=500), every=0.5, hops=2)
        for bulletin in (Mapem(id=self.station), Spatem(id=self.station), Ivim(id=self.station)):
            self.publish(bulletin)
        self.show(Sign(id="gantry", text="langsam, Straßenschäden"))
        yield self.env.timeout(3.3)
        self.cancel(event)
        self.withdraw(bulletin)
        self.set_signal_phase("lights", np.int64(1), 2)
        self.open_lane("exit_0", ("bus", "taxi"))
        self.send(Custom(topic="t", data=b"\0\xff"), to=np.int32(4))


class Centre(Operator, CentreApp):
    pass


class Driver(Witness, VehicleApp):
    def step(self):
        self.look()
        self.note(self.ego, self.route(), self.signs(), self.group)
        self.announce(Manoeuvre.MERGE, self.station)
        if self.now > 4:
            self.vehicle.set_takeover_parameter("responseTime", 2)
            self.vehicle.hand_over(1)

    def on_advice(self, message):
        self.note(message)
        self.vehicle.change_lane(1, 3)
        (self.follow if self.station % 2 else self.decline)(message.content)


class Convoy(Witness, FleetApp):
    fleet_period = 0.25

    class Memory:
        steps: int = 0

    @classmethod
    def step_fleet(cls, fleet):
        fleet.memory["steps"] += 1
        seen = [*fleet.ahead(), *fleet.behind(1), *(getattr(fleet.ego, f) for f in Ego._fields)]
        Witness.note(fleet, fleet.period, [(column.dtype, column.tolist()) for column in seen])
        fleet.set_speed(22 + np.sin(fleet.memory["steps"]), where=fleet.ego.x < 220)
        fleet.announce(Manoeuvre.KEEP_LANE, 1, where=fleet.ego.x > 250)
        for _, app in fleet.apps(fleet.memory["steps"] == 5):
            app.env.process(app.greet())

    def greet(self):
        self.send(Custom(topic=self.name))
        for message in (Srem(request=1), Ssem(), Vam(low_frequency=True)):
            self.send(message)
        yield self.env.timeout(0.1)
        self.note(self.now, self.memory.item(), self.ego)


def assert_same(one, other):
    for key in ("digest", "comm", "kpi", "dropped"):
        assert one.summary[key] == other.summary[key]
    for table in ("metrics", "advice"):
        assert_frame_equal(one.table(table), other.table(table), check_exact=True)


def test_every_form_of_app_with_every_call_and_hook(tmp_path):
    apps, used = (Operator, Centre, Driver, Convoy), set()
    settings = {"channel.loss": 0.3, "apps.Centre.params.speeds": [0.1 + 0.2]}

    def watched(respond):
        def watching(data):
            turn = pb.Reply.FromString(reply := respond(data)).turn
            used.update(call.WhichOneof("kind") for call in (*turn.actions, turn.question))
            deliveries = pb.Request.FromString(data).wake.deliveries
            used.update(got.content.WhichOneof("kind") for got in deliveries)
            return reply

        return watching

    local = junction(tmp_path, *apps, settings=settings)
    with ExitStack() as servers:
        for app in apps:
            address = servers.enter_context(serving(watched(AppServer(app).respond)))
            settings[f"apps.{app.__name__}.remote.address"] = address
        remote = junction(tmp_path, *apps, settings=settings)
    assert_same(local, remote)
    assert local.kpi["arrived"] > 0 and local.kpi["never"] is None
    everything = {*codec.CALLS.values(), *codec.FLEET_CALLS.values()}
    assert everything.union(codec.subscriptions("vehicle")) - used == set()
    assert remote.summary["versions"]["apps.Driver"].startswith("Driver on v2x-bridge")


def test_no_ad_zone_with_zmq_and_loss(tmp_path):
    settings = {"duration": 90, "warmup": 0, "channel.loss": 0.3, "output.conflicts": False}
    local, remote = (
        bridge.run("no-ad-zone", settings | {"transport": transport}, out=tmp_path / transport)
        for transport in ("inprocess", "zmq")
    )
    assert_same(local, remote)
    assert "acknowledged" in local.table("advice")["fate"]
    assert local.summary["comm"]["MCM"]["lost"]["injected"] > 0


def test_an_app_behind_keys_admits_their_holder_alone(tmp_path):
    make_keys(keys := tmp_path / "keys")
    with served(Driver, keys=keys) as address:
        settings = {"duration": 1, "apps.Driver.remote.address": address}
        with pytest.raises(RunError, match=r"peer unreachable: app 'Driver'.*same CURVE keys"):
            junction(tmp_path, Driver, settings=settings)
        settings["apps.Driver.remote.keys"] = str(keys)
        assert junction(tmp_path, Driver, settings=settings).kpi["learnt"] > 0
