import runpy
import tempfile
from pathlib import Path

import lab
import pytest
from gymnasium.utils.env_checker import check_env

import bridge

EXAMPLE = Path(__file__).parents[3] / "examples" / "learning"
SHORT = {"duration": 40, "channel.model": "simple"}


@pytest.fixture(scope="module")
def example():
    return runpy.run_path(str(EXAMPLE / "junction_env.py"))


def test_the_example_is_a_gymnasium_environment_and_leaves_no_file(example, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with example["JunctionEnv"](SHORT) as env:
        check_env(env, skip_render_check=True)
    assert list(tmp_path.iterdir()) == []


def test_an_agent_observes_only_what_was_heard(example):
    def side_road_at_red(loss):
        with example["JunctionEnv"](SHORT | {"duration": 90, "channel.loss": loss}) as env:
            env.reset(seed=1)
            *_, (observation, reward, _, over, kpi) = (env.step(0) for _ in range(18))
        assert over and kpi["delay_h"] > 0
        return observation[3], reward

    halted, reward = side_road_at_red(0)
    assert halted > 0 > reward
    assert side_road_at_red(1) == (0, 0)


def test_a_kept_app_has_the_time_and_its_processes_run():
    with bridge.Simulation(EXAMPLE, SHORT, out=False) as simulation:
        app, states = simulation.app("controller", "junction-lights"), []
        for _ in range(10):
            simulation.step()
        assert app.now == 10
        app.serve(1)
        for _ in range(5):
            simulation.step()
            states.append("".join(sorted(set(app.signal("lights").state))))
    assert states == ["ry"] * 3 + ["Gr"] * 2


def test_reading_an_app_changes_nothing(tmp_path):
    plain = bridge.run(EXAMPLE, SHORT, out=tmp_path / "plain")
    with bridge.Simulation(EXAMPLE, SHORT, out=False) as simulation:
        while simulation.app("controller").traffic() and simulation.step():
            pass
    run = simulation.finish()
    assert (run.digest, run.kpi) == (plain.digest, plain.kpi)
    with pytest.raises(bridge.InputError, match="Run with an `out`"):
        run.table("stations")
    with pytest.raises(bridge.RunError, match="is over"):
        simulation.app("controller")


def test_a_vehicles_app_is_found_by_name_and_a_mistake_does_not_end_the_run(tmp_path):
    file = lab.scenario(tmp_path, lab.car("a", 100, 20) + lab.car("b", 20, 20))
    with bridge.Simulation(file, {"apps.cars.use": "advice-follower"}, out=False) as simulation:
        simulation.step()
        for arguments, message in {
            ("car",): "Did you mean 'cars'",
            ("cars",): "needs a station's name. Choose from: a, b",
            ("cars", "c"): "is not on 'c' now",
        }.items():
            with pytest.raises(bridge.InputError, match=message):
                simulation.app(*arguments)
        simulation.app("cars", "b").vehicle.set_speed(5)
        while simulation.now < 8 and simulation.step():
            pass
        assert simulation.app("cars", "b").ego.speed == pytest.approx(5)
        assert simulation.app("cars", "a").ego.speed > 15
