import pytest
from short_runs import short_run

from apps.hazard_rerouting import HazardCentre
from bridge.testing import Bench
from messages import Denm, StationType


def warnings(bench):
    return [message for message in bench.sent if isinstance(message, Denm)]


@pytest.mark.parametrize(("kind", "blocked"), [(StationType.CAR, True), (StationType.BUS, False)])
def test_a_vehicle_that_stands_too_long_blocks_its_edge(kind, blocked):
    bench = Bench(HazardCentre, {"patience": 20})
    bench.see(7, position=300, speed=0, type=kind)
    bench.run(19)
    assert warnings(bench) == []
    bench.run(3)
    assert [denm.start.road for denm in warnings(bench)] == ["main"] * blocked


def test_the_event_ends_when_the_vehicle_drives_on():
    bench = Bench(HazardCentre, {"patience": 5})
    bench.see(7, position=300, speed=0)
    bench.run(10)
    bench.see(7, position=300, speed=3)
    bench.run(2)
    assert [denm.termination for denm in warnings(bench)] == [Denm.ACTIVE, Denm.CANCELLED]


def test_the_service_saves_delay_only_by_its_messages(tmp_path):
    def delay(settings):
        run = short_run("hazard-rerouting", tmp_path, settings)
        assert (run.kpi["collisions"], run.kpi["teleports"]) == (0, 0)
        return run.kpi["delay_h"]

    baseline = delay({"variant": "baseline"})
    assert delay({"channel.loss": 1}) == baseline
    assert delay({"apps.hazard-rerouting.params.compliance": 0}) == baseline
    assert delay({"variant": "sumo-device"}) < delay({}) < baseline
