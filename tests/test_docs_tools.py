"""The scripts that make the pictures and tables of the services' pages."""

import math
import runpy
import shutil
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from PIL import Image
from synthetic_results import write_sweep

from bridge.errors import InputError
from bridge.study.runs.plan import Plan
from bridge.study.runs.spec import load_study
from bridge.study.statistics.intervals import Estimate

TOOLS = Path(__file__).parents[1] / "docs" / "tools"
ROOT = TOOLS.parents[1]
keep, tables = (
    SimpleNamespace(**runpy.run_path(str(TOOLS / name))) for name in ("keep.py", "tables.py")
)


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


def test_a_kept_sweep_pairs_by_seed(tmp_path):
    def kpis(levels, seed):
        gain = 20 * (levels["variant"] == "managed") * (1 - levels["channel.loss"])
        return {"mean_speed_kmh": 48 + seed + gain, "collisions": int(seed == 1), "teleports": 0}

    vary = {"variant": ["baseline", "managed"], "channel.loss": [0, 0.5]}
    keep.keep(write_sweep(tmp_path, kpis, vary, seeds=3), tmp_path / "kept.csv")
    spec = {"study": str(tmp_path / "kept"), "columns": ["mean_speed_kmh", "+mean_speed_kmh"]}
    # Student's t for three seeds is 4.30, and their standard error 1 / √3.
    assert tables.markdown(spec).endswith("= 0.5 | 60.0 ± 2.5 | +10 | 1 |\n")


def test_a_sweep_is_not_kept_while_runs_are_missing(tmp_path):
    sweep = write_sweep(tmp_path, lambda *_: {"mean_speed_kmh": 50}, {"channel.loss": [0]}, seeds=3)
    shutil.rmtree(next(sweep.glob("runs/*")))
    with pytest.raises(InputError, match="1 of 3 runs have no result"):
        keep.keep(sweep, tmp_path / "kept.csv")


@pytest.mark.parametrize(
    ("low", "high", "published", "verdict"),
    [
        (12, 12.5, [10], "reproduced"),
        (-9, -6, [-10], "reproduced"),
        (-11, -3, [-10], "same direction"),
        (12.6, 14, [10], "same direction"),
        (12.6, 14, [10, 15], "reproduced"),
        (-3, -1, [-math.inf], "same direction"),
        (-1, 12, [10], "not reproduced"),
        (-12, -8, [10], "not reproduced"),
    ],
)
def test_verdicts(low, high, published, verdict):
    assert tables.verdict(Estimate((low + high) / 2, low, high, 5), published) == verdict


def test_the_pages_show_the_kept_results():
    """If not, run docs/tools/tables.py."""
    texts = [page.read_text(encoding="utf-8") for page in tables.PAGES]
    assert {name for text in texts for _, name in tables.TABLE.findall(text)} == {*tables.specs()}
    for text in texts:
        assert text == tables.renewed(text)


@pytest.mark.parametrize("kept", sorted(keep.RESULTS.glob("*-study.csv")), ids=lambda f: f.stem)
def test_kept_results_have_the_runs_of_their_study(kept):
    scenario, study = kept.stem.split(".")
    record = Plan(load_study(ROOT / "scenarios" / scenario / f"{study}.toml", {}, {}, False)).record
    seeds = range(1, record.seeds + 1)
    planned = [(name, seed) for name, _ in keep.conditions(record).values() for seed in seeds]
    assert tables.Study(kept.stem).runs.select("condition", "seed").rows() == planned
