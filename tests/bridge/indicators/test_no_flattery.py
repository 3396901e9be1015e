"""No service looks better by parking a vehicle, lowering a limit or taking a vehicle out.

The road is 2 km long, and allows 25 m/s.
"""

import lab
import polars as pl
import pytest

import bridge
from bridge import RoadsideApp, VehicleApp

CHEAP = {"sumo.options.step-length": 0.5, "exchange_step": 0.5, "output.time_loss": True}
WIRED = {"rsus.r0.edges": ["road"]}
LOT = '<parkingArea id="lot" lane="road_0" startPos="480" endPos="500" roadsideCapacity="2"/>'


class Limit(RoadsideApp):
    def start(self):
        for lane in ("road_0", "road_1"):
            self.set_speed_limit(lane, 10)


def stopper(command):
    def step(self):
        if self.now == 5:
            command(self)

    return type("Stopper", (VehicleApp,), {"period": 0.5, "step": step})


def lost_by_the_clock(run, metres, speed=25):
    """The only vehicle's time on its way, less what the way takes without any loss."""
    ((joined, left),) = run.table("stations").filter(kind="vehicle").select("joined", "left").rows()
    return left - joined - metres / speed


def steered(folder, cars, command, settings):
    """A run in which `command` gets the traffic, as a TraCI script does, after 10 s."""
    with bridge.Simulation(lab.scenario(folder, cars), CHEAP | settings, out=folder / "out") as run:
        while run.step():
            if run.now == 10:
                command(run._world.traffic)
    return run.finish()


@pytest.mark.parametrize("backend", ["libsumo", "traci"])
@pytest.mark.parametrize("parking", [False, True])
def test_a_commanded_stop_is_delay_and_a_halt(tmp_path, parking, backend):
    def command(app):
        if parking:
            app.vehicle.park_at("lot", 40)
        else:
            app.vehicle.stop_at(app.road("main"), 500, 0, 40)

    settings = CHEAP | {"duration": 150, "sumo.backend": backend}
    run = lab.run(
        tmp_path, lab.car("a", 0, 25), stopper(command), settings=settings, additional=LOT
    )
    lost = lost_by_the_clock(run, 2000)
    assert lost > 45 and 3600 * run.kpi["delay_h"] == pytest.approx(lost, abs=0.6)
    assert run.kpi["mean_speed_kmh"] == pytest.approx(3.6 * 2000 / (80 + lost), rel=0.01)
    assert run.kpi["stops_per_km"] == pytest.approx(1 / 2, rel=0.01)
    assert run.kpi["car_time_loss_pct"] == pytest.approx(100 * lost / 80, abs=1)


def test_a_planned_stop_is_delay_only_for_as_long_as_it_is_drawn_out(tmp_path):
    bus = lab.car("a", 0, 25, inner='<stop lane="road_0" endPos="500" duration="15"/>')
    longer = stopper(lambda app: app.vehicle.stop_at(app.road("main"), 500, 0, 40))
    settings = CHEAP | {"duration": 150}
    planned, drawn_out = (
        lab.run(tmp_path, bus, *apps, settings=settings) for apps in ([], [longer])
    )
    assert planned.kpi["delay_h"] == 0
    assert 3600 * (drawn_out.kpi["delay_h"] - planned.kpi["delay_h"]) == pytest.approx(25)
    assert planned.kpi["stops_per_km"] == drawn_out.kpi["stops_per_km"] == 0


@pytest.mark.parametrize("by", ["app", "app over traci", "sign"])
def test_loss_counts_against_the_limit_that_the_network_came_with(tmp_path, by):
    sign = '<variableSpeedSign id="s" lanes="road_0 road_1"><step time="0" speed="10"/>'
    settings = CHEAP | WIRED | {"duration": 70}
    settings["sumo.backend"] = "traci" if "traci" in by else "libsumo"
    apps, more = ([], sign + "</variableSpeedSign>") if by == "sign" else ([Limit], "")
    run = lab.run(tmp_path, lab.car("a", 1400, 10), *apps, settings=settings, additional=more)
    assert 3600 * run.kpi["delay_h"] == pytest.approx(60 - 24, abs=0.6)
    assert run.kpi["car_time_loss_pct"] == pytest.approx(150, abs=4)


@pytest.mark.parametrize(
    ("attributes", "own_speed"),
    [
        ('maxSpeed="20"', 20),
        ('speedFactor="0.8"', 20),
        ('desiredMaxSpeed="16"', 16),
        ('vClass="bicycle"', 20 / 3.6),
    ],
)
def test_a_slow_vehicle_loses_only_against_its_own_speed(tmp_path, attributes, own_speed):
    slow = f'<vType id="slow" sigma="0" speedDev="0" {attributes}/>' + lab.car(
        "a", 0, 5, type="slow"
    )
    run = lab.run(tmp_path, slow, Limit, settings=CHEAP | WIRED | {"duration": 40, "warmup": 20})
    share = 1 - run.kpi["mean_speed_kmh"] / 3.6 / own_speed
    assert 3600 * run.kpi["delay_h"] == pytest.approx(20 * share, abs=0.01)


@pytest.mark.parametrize("setter", ["setMaxSpeed", "setSpeedFactor", "the type's"])
def test_lowering_a_vehicles_own_speed_is_delay(tmp_path, setter):
    def command(traffic):
        traffic.limits.watch()
        if setter == "the type's":
            traffic.backend.api.vehicletype.setMaxSpeed("car", 10)
        else:
            getattr(traffic.backend.api.vehicle, setter)("a", 10 if "Max" in setter else 0.4)

    run = steered(tmp_path, lab.car("a", 0, 25), command, {"duration": 40, "warmup": 20})
    assert 3600 * run.kpi["delay_h"] == pytest.approx(20 * (1 - 10 / 25))


@pytest.mark.parametrize("backend", ["libsumo", "traci"])
@pytest.mark.parametrize("duration", [10, 20])
def test_whom_a_command_removes_has_not_arrived(tmp_path, backend, duration):
    def command(traffic):
        traffic.backend.api.vehicle.remove("a")

    cars = lab.car("a", 0, 25) + lab.car("b", 1900, 25)
    run = steered(tmp_path, cars, command, {"duration": duration, "sumo.backend": backend})
    counts = [run.kpi[name] for name in ("loaded", "inserted", "arrived", "removed")]
    assert counts == [2, 2, 1, 1] and run.kpi["throughput_vph"] == 3600 / duration
    assert run.table("time_loss")["trips"].to_list() == [1]
    assert run.table("events").select("kind", "x").rows() == [("removed", 237.5)]
    assert run.table("stations").filter(name="a")["left"].item() == (
        10.5 if duration > 10 else None
    )


def test_a_blocked_road_has_no_throughput(tmp_path):
    cars = lab.car("left", 100, lane=1) + lab.car("right", 100) + lab.car("a", 0, 10)
    options = {"time-to-teleport": 3, "time-to-teleport.remove": True}
    kpi = lab.run(tmp_path, cars, settings={"sumo.options": options}).kpi
    assert [kpi[name] for name in ("throughput_vph", "arrived", "removed")] == [0, 0, 1]


def test_a_jump_is_no_teleport(tmp_path):
    jump = '<stop lane="road_0" endPos="50" duration="1" jump="2"/>'
    run = lab.run(
        tmp_path,
        lab.car("a", 0, 5, inner=jump)
        .replace('route="all" ', "")
        .replace("<stop", '<route edges="road road"/><stop'),
    )
    assert run.table("trajectories")["time"].diff().max() > 1  # it was away
    assert run.kpi["teleports"] == 0 and run.table("events").is_empty()


def test_parked_vehicles_of_a_saved_state_are_off_the_road_and_off_the_air(tmp_path):
    cars = lab.car("parked", 470, 0, inner='<stop parkingArea="lot" duration="999"/>')
    cars += lab.car("driving", 600, 25)
    saving = {"sumo.options": {"save-state.times": 15, "save-state.files": "state.xml"}}
    state = lab.run(tmp_path, cars, settings=saving, additional=LOT).folder / "sumo/state.xml"
    settings = {"sumo.options.load-state": str(state), "output.fundamental_diagram": True}
    run = lab.run(tmp_path, cars, settings=settings, additional=LOT, rsus=())
    assert run.kpi["mean_speed_kmh"] == pytest.approx(90)
    assert (run.kpi["inserted"], run.table("channel")["stations"].max()) == (2, 1)
    diagram = run.table("fundamental_diagram").filter(pl.col("density_per_km") > 0)
    assert diagram["speed_kmh"].round(6).unique().to_list() == [90]
