import pytest
from short_runs import short_run

from apps.vru_warning import VruWarning
from bridge.testing import Bench
from messages import StationType


def braking_times(params=None, **vru):
    """A car at 10 m/s, and somebody 30 m ahead."""
    bench = Bench(VruWarning, params)
    bench.drive(position=100, speed=10)
    bench.see(7, **({"position": 130, "speed": 0, "type": StationType.PEDESTRIAN} | vru))
    bench.run(2)
    return [time for time, _, speed in bench.commands if speed == 0]


def test_a_driver_brakes_after_the_reaction_time():
    assert braking_times({"reaction_time": 1.4})[0] == pytest.approx(1.4)


@pytest.mark.parametrize(
    "vru",
    [{"lane": 1}, {"position": 165}, {"position": 90}, {"sensed": True}, {"type": StationType.CAR}],
    ids=["beside the path", "beyond the horizon", "behind", "in view", "no VRU"],
)
def test_no_warning(vru):
    assert braking_times(**vru) == []


def test_a_driver_who_does_not_comply_drives_on():
    assert braking_times({"compliance": 0}) == []


def test_conflicts_fall_only_by_messages(tmp_path):
    def conflicts(settings):
        run = short_run("vru-warning", tmp_path, {"duration": 300}, settings)
        return run.kpi["pedestrian_ttc_conflicts"]

    assert conflicts({}) < conflicts({"variant": "baseline"}) == conflicts({"channel.loss": 1})
