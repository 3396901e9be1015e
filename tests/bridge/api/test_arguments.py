"""A bad argument is refused in the app's own line, and what works is let through."""

from math import inf, nan

import lab
import numpy as np
import pytest

from bridge import FleetApp, InputError, RoadsideApp, RunError, VehicleApp
from bridge.testing import Bench
from messages import Advice, Custom, Denm, Ivim, LaneAdvice, Sign, SpeedAdvice

NAMES = {
    kind.__name__: kind for kind in (Advice, Custom, Denm, Ivim, LaneAdvice, Sign, SpeedAdvice)
}
NAMES |= {"nan": nan, "inf": inf, "np": np}

IN_A_VEHICLE = [
    ("vehicle.set_speed(nan)", "set_speed: speed = nan: it should be a number"),
    ("vehicle.set_speed('fast')", "speed = 'fast'"),
    ("vehicle.hand_over(nan)", "lead_time = nan"),
    ("vehicle.set_takeover_parameter('responseTime', nan)", "value = 'nan'"),
    ("vehicle.change_lane(0.5)", "lane = 0.5: it should be a whole number"),
    ("vehicle.change_lane(1, -2)", "duration = -2: it should be 0 or more seconds"),
    ("vehicle.open_gap(nan)", "open_gap: time_headway = nan"),
    ("vehicle.open_gap(2, change_rate=0)", "change_rate = 0: it should be a number above 0"),
    ("vehicle.stop_at('main', 100, 0, 5)", "road should be of the type Road, not str. self.road"),
    ("vehicle.stop_at(self.road('main'), -5, 0, 5)", "position = -5"),
    ("vehicle.park_at(3, 5)", "parking_area = 3: it should be a name"),
    ("vehicle.set_route('main')", r"edges should be a list, such as \['main'\]"),
    ("vehicle.set_route([])", "edges is empty"),
    ("vehicle.set_vehicle_class('buss')", "Did you mean 'bus'"),
    ("vehicle.set_time_gap(0)", "seconds = 0"),
    ("vehicle.set_speed_mode(1.5)", "mode = 1.5"),
    ("vehicle.set_lane_change_mode(None)", "mode = None"),
    ("vehicle.set_assertiveness(0)", "factor = 0"),
    ("announce(99)", "one of messages.Manoeuvre"),
    ("announce(0, 256)", "from 0 to 255"),
    ("follow(3)", "pass its `content`"),
    ("reach(self.road('main'), nan)", "reach: position = nan"),
    ("send({})", "message should be one of Cam, .*not dict"),
    ("send(Custom)", "not the class Custom"),
    ("send(Custom(), to='car')", "to = 'car'"),
    ("send(Custom(), hops=0)", "hops = 0"),
    ("send(Custom(), radius=nan)", "radius = nan"),
    ("warn(Custom())", "of the type Denm"),
    ("warn(Denm(radius=nan))", "radius = nan"),
    ("cancel(Denm(originator=1), every=-1)", "every = -1"),
    ("publish(Denm())", "one of Mapem, Spatem, Ivim"),
    ("withdraw(3)", "one of Mapem"),
    ("advise(2, Advice())", "one of TakeoverAdvice"),
    ("advise(2, SpeedAdvice(speed=nan))", "speed is NaN"),
    ("advise(2, LaneAdvice(), valid=nan)", "valid = nan"),
    ("record(3, 1)", "name = 3"),
    ("count('a', 'b')", "got b"),
    ("road('main').point(nan)", "is NaN"),
    ("road('main').start_of('mian')", "Did you mean 'main'"),
    ("road('main').locate([1, 2], [1])", "lists of one length"),
]
AT_THE_ROADSIDE = [
    ("set_speed_limit('main_0', -1)", "speed = -1: it should be a number, 0 or more"),
    ("set_speed_limit('main_0', nan)", "speed = nan"),
    ("set_speed_limit('main0', None)", "Did you mean 'main_"),
    ("open_lane('main_0', 'bus')", r"classes should be a list, such as \['bus'\]"),
    ("open_lane('main_0', ['buss'])", "Did you mean 'bus'"),
    ("close_lane(0)", "lane = 0"),
    ("set_signal('a', 'Gx')", "one of SUMO's letters"),
    ("set_signal_phase('a', -1)", "phase = -1"),
    ("set_signal_duration('a', 0, nan)", "duration = nan"),
    ("set_signal_programme('a', 1)", "programme = 1"),
    ("show('slow')", "of the type Sign"),
]


def app_that(call, base=VehicleApp):
    def start(self):
        eval(f"self.{call}", NAMES | {"self": self})

    return type("Mine", (base,), {"start": start})


@pytest.mark.parametrize(
    ("base", "call", "words"),
    [(VehicleApp, *case) for case in IN_A_VEHICLE]
    + [(RoadsideApp, *case) for case in AT_THE_ROADSIDE],
)
def test_on_the_bench(base, call, words):
    bench = Bench(app_that(call, base))
    with pytest.raises((RunError, InputError), match=words) as refusal:
        bench.run(0.1)
    assert 'File "<string>", line 1' in str(refusal.value)
    assert not (bench.commands or bench.sent or bench.advice)


@pytest.mark.parametrize(
    ("call", "words"),
    [("set_speed(5, where=None)", "where = None"), ("position_on('main')", "of the type Road")],
)
def test_in_a_fleet(call, words):
    class Mine(FleetApp):
        @classmethod
        def step_fleet(cls, fleet):
            eval(f"fleet.{call}")

    bench = Bench(Mine)
    bench.drive(0, 10)
    with pytest.raises(RunError, match=words):
        bench.run(0.1)


def test_what_has_a_meaning_passes(tmp_path):
    speeds = {}

    class Lenient(VehicleApp):
        def start(self):
            self.vehicle.change_lane(np.float64(1), inf)
            self.vehicle.set_speed(inf if self.name == "a" else np.float32(-3))
            self.vehicle.open_gap(2, duration=-1)
            self.advise(np.int64(1), LaneAdvice(), valid=-1)

        def stop(self):
            speeds[self.name] = round(self.ego.speed), self.ego.lane

    lab.run(tmp_path, lab.car("a", 200, 10) + lab.car("b", 0, 10), Lenient)
    assert speeds == {"a": (25, 1), "b": (0, 1)}
