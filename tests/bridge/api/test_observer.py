"""An observer sees the truth, records, and changes nothing."""

import lab
import pytest
import town

import bridge
from bridge import InputError, Observer, RoadsideApp
from bridge.testing import Bench
from messages import Custom, Denm, Ivim, SpeedAdvice

CARS = lab.car("a", 0, 25) + lab.car("b", 500, lane=1)


class Counter(Observer):
    def step(self):
        self.record("seen", len(self.truth()))


class Listener(RoadsideApp):
    def step(self):
        self.record("heard", len(self.ldm.objects()))


def test_it_sees_what_no_radio_brings(tmp_path):
    seen = {}

    class Watcher(Observer):
        period = 10

        def step(self):
            for user in self.truth().on(self.road("main")):
                who = self.about(user.station)
                seen[self.now, who.name] = user.position, user.speed, who.lane, who.connected
            assert self.about(99) is None

    lab.run(tmp_path, CARS, Watcher, settings={"equipment.connected": 0}, rsus=())
    assert seen == {
        (10, "a"): (pytest.approx(25 * 9.9), 25, "road_0", False),
        (10, "b"): (500, 0, "road_1", False),
    }


def test_it_changes_nothing_and_stays_in_the_baseline(tmp_path):
    lossy = {"channel.loss": 0.5, "warmup": 1, "duration": 5}
    plain = lab.run(tmp_path, CARS, Listener, settings=lossy)
    watched = lab.run(tmp_path, CARS, Counter, Listener, settings=lossy)
    assert watched.kpi == plain.kpi | {"seen": 2}
    assert watched.summary["warnings"] == plain.summary["warnings"]
    assert (watched.digest, watched.summary["comm"]) == (plain.digest, plain.summary["comm"])
    baseline = lab.run(tmp_path, CARS, Counter, Listener, settings=lossy | {"variant": "baseline"})
    assert baseline.kpi["seen"] == 2 and "heard" not in baseline.kpi


def test_a_caller_reads_signals_and_pedestrians_through_it(tmp_path):
    (tmp_path / "eye.py").write_text("import bridge\nclass Eye(bridge.Observer): pass")
    settings = town.QUICK | {"apps.eye.use": str(tmp_path / "eye.py"), "transport": "zmq"}
    with bridge.Simulation(town.write(tmp_path / "town"), settings, out=False) as running:
        running.step()
        eye = running.app("eye")
        users = {eye.about(user.station).name: eye.about(user.station) for user in eye.truth()}
        assert (users["rider"].kind, users["rider"].lane) == ("person", "A1B1_0")
        assert {"G", "r"} <= set(eye.lights("B1"))
        with pytest.raises(InputError, match="no signal 'B11'"):
            eye.lights("B11")


@pytest.mark.parametrize(
    ("call", "arguments"),
    [
        ("send", [Custom()]),
        *((call, [Denm()]) for call in ("warn", "cancel")),
        *((call, [Ivim()]) for call in ("publish", "withdraw")),
        ("advise", [2, SpeedAdvice(speed=1)]),
    ],
)
def test_it_cannot_send(call, arguments):
    with pytest.raises(InputError, match="can only record"):
        getattr(Bench(Counter).app, call)(*arguments)


def test_no_call_of_an_app_is_left_out_of_that():
    harmless = {"start", "step", "stop", "road", "record", "count", "truth", "about", "lights"}
    public = (name for name in dir(Observer) if not name.startswith(("_", "on_", "Params")))
    calls = {name for name in public if callable(getattr(Observer, name))}
    assert {getattr(Observer, name) for name in calls - harmless} == {Observer.send}


def test_keys_and_hooks_that_it_cannot_have_are_named(tmp_path):
    with pytest.raises(InputError, match=r"apps\.Counter\.rsus: Counter is an Observer"):
        lab.run(tmp_path, CARS, Counter, settings={"apps.Counter.rsus": ["r0"]})
    deaf, _ = lab.listener("on_denm", Observer)
    warnings = lab.run(tmp_path, CARS, deaf, settings={"duration": 1}).summary["warnings"]
    assert any("on_denm is never called" in warning for warning in warnings)
