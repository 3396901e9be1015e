"""The pages in headless Chromium."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest
from signal_junction import write_junction
from synthetic_results import write_run, write_sweep

from bridge import run, write_report

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs chromium on the PATH")

NAME = "=</script><img id=intruder src=x> $\\oops$ {{7*7}} 道"
FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
    --disable-component-update --disable-sync --virtual-time-budget=5000 --dump-dom"""
PROBE = """<script>
const errors = [];
addEventListener("error", (event) => errors.push(event.message));
addEventListener("load", async () => {
  const seen = {
    errors,
    heading: document.querySelector("h1").textContent,
    intruder: Boolean(document.getElementById("intruder")),
    drawn: [...document.images].map((image) => image.naturalWidth > 0),
    overflows: document.documentElement.scrollWidth > innerWidth,
  };
  STEPS
  document.body.textContent = "SEEN" + JSON.stringify(seen);
});
</script>"""
REPLAY = """
const slider = document.querySelector("#replay input");
const at = (frame) => {
  slider.value = frame;
  slider.dispatchEvent(new Event("input"));
  const counts = [...document.querySelectorAll(".key span")].map((entry) =>
    [entry.dataset.name, Number(entry.lastChild.textContent)]);
  return {
    clock: document.querySelector("output").textContent,
    counts: Object.fromEntries(counts.filter(([, count]) => count)),
    picture: document.querySelector("canvas").toDataURL(),
  };
};
const choice = document.querySelector('[name="colouring"]');
seen.colourings = [...choice.options].map((option) => option.value);
seen.first = at(7).counts;
choice.value = "who drives";
seen.frames = [at(5), at(99)];
document.querySelector('[name="play"]').click();
await new Promise((resolve) => setTimeout(resolve, 1050));
seen.played = Number(slider.value);
"""
LIGHTS = """
const [slider, canvas] = ["input", "canvas"].map((tag) => document.querySelector(tag));
seen.lights = [20, 38].map((frame) => {
  slider.value = frame;
  slider.dispatchEvent(new Event("input"));
  const picture = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const count = (colour) => new Uint32Array(picture.data.buffer).filter((p) => p === colour).length;
  const heard = document.querySelector('[data-name="SPATEM received"] b').textContent;
  return { green: count(0xff50b000), red: count(0xff0000e0), heard };
});
"""


def look_at(folder, steps=""):
    """Opens the report, alone in another folder, with a script that reports what it shows."""
    page = write_report(folder).read_text()
    probed = folder / "sent" / "report.html"
    probed.parent.mkdir()
    probed.write_text(page.replace("</head>", PROBE.replace("STEPS", steps) + "</head>"))
    command = [CHROMIUM, *FLAGS.split(), f"--user-data-dir={folder / 'profile'}"]
    command += ["--no-sandbox"] * (os.geteuid() == 0)
    dom = subprocess.run([*command, probed.as_uri()], capture_output=True, text=True, timeout=180)
    seen = json.loads(html.unescape(re.search(r"<body>SEEN(.*)</body>", dom.stdout)[1]))
    assert (seen["errors"], seen["intruder"], seen["overflows"]) == ([], False, False)
    assert NAME in seen["heading"]
    return seen


def test_a_runs_page_and_its_replay(tmp_path):
    seen = look_at(write_run(tmp_path, NAME), REPLAY)
    assert seen["drawn"] == [True] * 7
    assert seen["colourings"] == ["information", "speed", "who drives"]
    informed = {"informed in the last 5 s": 2, "not informed": 2}
    assert seen["first"] == informed | {"advice lost": 1, "advice delivered": 2}
    early, late = seen["frames"]
    # Vehicle i enters at 2i s, drives for 50 s, and is advised at i + 5 s; the first in vain.
    assert (early["clock"], late["clock"]) == ("7 s", "101 s")
    assert early["counts"] == {"manual": 2, "automated": 1, "advice lost": 1, "advice under way": 1}
    assert late["counts"] == {"manual": 12, "automated": 13}
    assert early["picture"] != late["picture"]
    assert seen["played"] == 109
    assert "'" + NAME in (tmp_path / "report/table-indicators.csv").read_text()


def test_a_replay_of_signals_and_messages(tmp_path):
    settings = {"name": NAME, "duration": 40, "apps.s.use": "signal-broadcast"}
    folder = run(write_junction(tmp_path), settings, out=tmp_path / "out").folder
    green, red = look_at(folder, LIGHTS)["lights"]  # both are green from 10 s, and red from 33 s
    assert green["green"] > 0 == green["red"] and red["red"] > 0 == red["green"]
    assert int(red["heard"]) > 0


def test_a_sweeps_page(tmp_path):
    vary = {"variant": ["baseline", "managed"], "channel.loss": [0, 1], NAME: [NAME, "_b\x01"]}
    assert look_at(write_sweep(tmp_path, vary=vary, seeds=3, name=NAME))["drawn"] == [True] * 5
