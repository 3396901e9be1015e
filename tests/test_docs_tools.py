"""The scripts that make the pictures and tables of the services' pages."""

import runpy
import shutil
import sys
import tomllib
from itertools import product
from pathlib import Path

import pytest
from PIL import Image
from synthetic_results import write_sweep

TOOLS = Path(__file__).parents[1] / "docs" / "tools"


@pytest.fixture
def tool(monkeypatch):
    monkeypatch.syspath_prepend(TOOLS)

    def call(name, *arguments):
        monkeypatch.setattr(sys, "argv", [name, *map(str, arguments)])
        runpy.run_path(str(TOOLS / name), run_name="__main__")

    return call


def test_a_layout_is_small_and_shows_its_marks(tool, tmp_path):
    def green_columns(start):
        tool("layout.py", "no-ad-zone", tmp_path / "a.png", "--mark", f"zone=main:{start}:5000")
        image = Image.open(tmp_path / "a.png").convert("RGB")
        pixels = [(x, image.getpixel((x, y))) for x in range(image.width) for y in range(0, 90, 3)]
        return len({x for x, (red, green, blue) in pixels if green > red + 50 and green > blue})

    assert green_columns(2500) == pytest.approx(2.5 * green_columns(4000), rel=0.05)
    assert (tmp_path / "a.png").stat().st_size < 40_000
    with pytest.raises(SystemExit, match="with one of the roads main"):
        tool("layout.py", "no-ad-zone", tmp_path / "a.png", "--mark", "zone=side:0")


def test_a_table_pairs_by_seed(tool, tmp_path, capsys):
    def kpis(levels, seed):
        gain = 20 * (levels["variant"] == "managed") * (1 - levels["channel.loss"])
        return {"mean_speed_kmh": 48 + seed + gain, "collisions": int(seed == 1)}

    vary = {"variant": ["baseline", "managed"], "channel.loss": [0, 0.5]}
    tool("table.py", write_sweep(tmp_path, kpis, vary, seeds=3))
    # Student's t for three seeds is 4.30, and their standard error 1 / √3.
    assert "50% loss | 60.0 ± 2.5 | +10 ± 0 (+20%) | 1 / 0 / 0 |" in capsys.readouterr().out


def test_a_table_is_refused_while_runs_are_missing(tool, tmp_path):
    sweep = write_sweep(tmp_path, lambda *_: {"mean_speed_kmh": 50}, {"channel.loss": [0]}, seeds=3)
    shutil.rmtree(next(sweep.glob("runs/*")))
    with pytest.raises(SystemExit, match="1 of 3 runs have no result"):
        tool("table.py", sweep)


def test_the_grid_has_every_variant_at_every_demand_and_every_loss():
    grid = runpy.run_path(str(TOOLS / "grid.py"))
    for scenario, (levels, _) in grid["GRIDS"].items():
        points = list(grid["points"](scenario))
        file = TOOLS.parents[1] / "scenarios" / scenario / "scenario.toml"
        variants = tomllib.loads(file.read_text())["variants"]
        for variant in {"managed", *variants}:
            own = [point for point in points if point["variant"] == variant]
            demands = {(point["demand.los"], point["demand.mix"]) for point in own}
            assert demands == set(product(levels, (1, 2, 3)))
            losses = {(point["demand.los"], point["channel.loss"]) for point in own}
            assert losses == set(product(levels, (0, 0.5, 1)))
