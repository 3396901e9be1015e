import json

import pytest
from synthetic_results import fading, write_run, write_sweep


@pytest.fixture
def compare(command, monkeypatch):
    """Returns the status, and the lines with single spaces."""
    monkeypatch.setenv("COLUMNS", "150")

    def compare(*arguments):
        status, printed = command("compare", *arguments)
        return status, [" ".join(line.split()) for line in printed.splitlines()]

    return compare


def run_with(folder, config, kpi, **changes):
    summary = json.loads((write_run(folder) / "summary.json").read_text())
    summary["config"] |= config
    summary["kpi"] |= kpi
    (folder / "summary.json").write_text(json.dumps(summary | changes))
    return folder


def test_two_runs(compare, tmp_path):
    a = run_with(tmp_path / "a", {"net": "/old/road.xml"}, {"stops": 0})
    keys = {"net": "/new/road.xml", "channel": {"loss": 0.5}}
    kpis = {"mean_speed_kmh": 54, "stops": 2, "[bold]own": 1}
    b = run_with(tmp_path / "b", keys, kpis, digest="d", warnings=["Mind the gap."])
    status, lines = compare(a, b)
    wanted = [
        "net old/road.xml new/road.xml",
        "channel.loss – 0.5",
        "mean_speed_kmh 72 54 −18 −25%",
        "stops 0 2 +2",
        "[bold]own – 1 –",
        "B: Mind the gap.",
    ]
    assert status == 0 and [line for line in lines if line in wanted] == wanted
    assert not any(line.startswith(("seed", "The traffic is identical")) for line in lines)
    assert "The traffic is identical: both have the same digest." in compare(a, a)[1]


def test_two_sweeps_are_paired_by_level_and_seed(compare, tmp_path):
    def faster(levels, seed):
        speed = fading(levels, seed)["mean_speed_kmh"] + seed
        return {"mean_speed_kmh": speed} if seed < 4 else None

    a = write_sweep(tmp_path / "a", vary={"channel.loss": [0, 0.5, 1]})
    b = write_sweep(tmp_path / "b", faster, {"channel.loss": [1.0, 0.7]}, seeds=4)
    status, lines = compare(a, b, "--kpi", "mean_speed_kmh")
    # Seeds 1 to 3 differ by 1, 2 and 3: the half-width is t(2) = 4.30 over √3.
    assert status == 0 and "mean_speed_kmh 20 22 +2.0 ± 2.5 unclear" in lines
    assert "seeds 5 4" in lines and not any(line.startswith("tor_count") for line in lines)
    assert any("3 combination" in line for line in lines)
    assert any(line.startswith("B: 2 of 8 runs failed") for line in lines)


def test_long_sweeps_show_their_headline(compare, tmp_path):
    lines = compare(write_sweep(tmp_path), tmp_path)[1]
    assert sum(line.endswith("0 ± 0 same") for line in lines) == 12


def test_what_is_equal_takes_one_line(compare, tmp_path):
    lines = compare(write_sweep(tmp_path, vary={"channel.loss": [0]}), tmp_path)[1]
    assert "Equal in every seed: tor_count" in lines


def test_what_cannot_be_compared(compare, tmp_path):
    run = write_run(tmp_path / "run")
    a, b = (write_sweep(tmp_path / str(x), vary={"channel.loss": [x]}, seeds=1) for x in (0, 1))
    for arguments, words in [
        ((run, tmp_path), "is not the folder of a run or a sweep"),
        ((run, a), "is a sweep, and the other a run"),
        ((a, b), "no finished runs at the same levels"),
        ((run, run, "--kpi", "mean_sped_kmh"), "Did you mean 'mean_speed_kmh'?"),
    ]:
        status, (line,) = compare(*arguments)
        assert status == 2 and words in line
