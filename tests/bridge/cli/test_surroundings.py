"""A full disk, a folder that cannot be written and an odd terminal end in no traceback."""

import os
import resource
import signal
import subprocess
import sys

import lab
import pytest
from crawl_scenario import start_command, write_scenario

from bridge import RunError
from bridge.config import load_scenario
from bridge.traffic.network import network_file


def files_of_at_most(size):
    """Writes fail as on a full disk, which a test cannot make."""

    def limit():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

    return {"preexec_fn": limit}


@pytest.mark.parametrize(
    ("words", "size", "remedy"),
    [
        ("run . --out out", 12_000, "The results cannot be written to"),
        ("run . --out out", 100, "out: results cannot be written there"),
        ("new mine", 100, "mine: cannot be written"),
        ("check .", 100, "Make room on the disk"),
    ],
)
def test_a_full_disk(tmp_path, words, size, remedy):
    network_file(load_scenario(write_scenario(tmp_path)))
    routes = tmp_path / "cars.rou.xml"
    routes.write_text(routes.read_text().replace('period="4"', 'period="0.1"'))
    process = start_command(*words.split(), cwd=tmp_path, **files_of_at_most(size))
    errors = process.communicate(timeout=600)[1]
    assert process.returncode in (1, 2) and remedy in errors and errors.count("\n") <= 2, errors


def test_a_network_that_was_cut_short_is_not_kept(tmp_path, monkeypatch):
    monkeypatch.setenv("V2XBRIDGE_CACHE", str(tmp_path / "cache"))
    scenario, run = load_scenario(lab.scenario(tmp_path)), subprocess.run
    with monkeypatch.context() as full:
        limit = files_of_at_most(500)
        full.setattr(subprocess, "run", lambda *words, **options: run(*words, **options, **limit))
        with pytest.raises(RunError, match="the disk is full"):
            network_file(scenario)
    whole = (built := network_file(scenario)).read_bytes()
    built.write_bytes(whole[:500])
    assert network_file(scenario).read_bytes().endswith(b"</net>\n")


def test_a_cache_is_found_where_nothing_can_be_written(tmp_path):
    (tmp_path / "__pycache__").touch()  # a file in a folder's place stops even root
    (tmp_path / "tmp").mkdir()
    (tmp_path / "fast.py").write_text(
        "import bridge, numba\n@numba.njit(cache=True)\ndef one(): return 1\n"
        "class Fast(bridge.VehicleApp): pass"
    )
    kept = {key: value for key, value in os.environ.items() if "CACHE" not in key}
    places = {"HOME": str(tmp_path / "__pycache__"), "TMPDIR": str(tmp_path / "tmp")}
    words = "check", lab.scenario(tmp_path), "--set", "apps.fast.use=fast.py"
    process = start_command(*words, cwd=tmp_path, env=kept | places)
    errors = process.communicate(timeout=600)[1]
    assert process.returncode == 0, errors
    (spare,) = (tmp_path / "tmp").iterdir()
    assert {"networks", "numba"} <= {path.name for path in spare.iterdir()}
    assert spare.stat().st_mode & 0o077 == 0


PRINT = """
from bridge.cli.display import print_table
from bridge.cli.terminal import any_terminal
with any_terminal():
    print_table(["CO₂"], [["−3 道 é"]])
"""


@pytest.mark.parametrize(("encoding", "last"), [("latin-1", b"\xe9"), ("ascii", rb"\xe9")])
def test_a_terminal_that_lacks_characters(encoding, last):
    narrow = os.environ | {"PYTHONIOENCODING": encoding}
    printed = subprocess.check_output([sys.executable, "-c", PRINT], env=narrow)
    assert b"CO2" in printed and rb"-3 \u9053 " + last in printed


def test_a_reader_that_has_gone():
    with start_command("--version") as process:
        process.stdout.close()
        assert process.stderr.read() == ""
