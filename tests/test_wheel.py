"""The package as users get it: installed outside the checkout, from a wheel and from git."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv
from importlib.util import find_spec
from pathlib import Path

import pytest

from netsim_adapters.arrays.cache import cache_folder

ROOT = Path(__file__).parent.parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
PACKAGES = PROJECT["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]
SCENARIOS = sorted(file.parent.name for file in ROOT.glob("scenarios/*/scenario.toml"))

RUN_ALL = """
import json, sys
import bridge
from bridge.config.plugins import installed_scenarios

assert bridge.__file__.startswith(sys.prefix), bridge.__file__
brief = {"duration": 8, "warmup": 0}
runs = {name: bridge.run(name, brief) for name in installed_scenarios()}
bridge.write_report(runs["no-ad-zone"].folder)
print(json.dumps({name: [run.kpi["inserted"], run.digest] for name, run in runs.items()}))
"""

THIRD_PARTY = {
    "pyproject.toml": """
[build-system]
requires = ["hatchling"]
build-backend = "hatchling.build"
[project]
name = "acme"
version = "1"
entry-points."v2xbridge.apps".census = "acme:Census"
entry-points."v2xbridge.channels".uplink = "acme:Uplink"
""",
    "acme/__init__.py": """
from bridge import VehicleApp
from netsim_adapters.interface import Result
from netsim_adapters.models.simple import IdealChannel

class Census(VehicleApp):
    def start(self):
        self.count("vehicles")
        self.count("heard", 0)

    def on_cam(self, message):
        self.count("heard")

class Uplink(IdealChannel):
    version = "uplink 1"

    def advance(self, step):
        links = super().advance(step).links
        roadside = set(step.stations["id"][step.stations["roadside"]].tolist())
        return Result(links.compress([receiver in roadside for receiver in links["receiver"]]))
""",
}


class Environment:
    """A virtual environment that borrows this one's dependencies, but not its v2x-bridge."""

    def __init__(self, folder):
        self.folder = folder
        venv.create(folder / "venv", symlinks=True, with_pip=not find_spec("pip"))
        (self.site,) = folder.glob("venv/lib/*/site-packages")
        (folder / "borrowed").mkdir()
        for entry in Path(sysconfig.get_path("purelib")).iterdir():
            if "v2x_bridge" not in entry.name and entry.name not in PACKAGES:
                (folder / "borrowed" / entry.name).symlink_to(entry)
        (self.site / "borrowed.pth").write_text(str(folder / "borrowed"))
        (folder / "work").mkdir()
        own = {"NUMBA_CACHE_DIR": folder / "numba", "V2XBRIDGE_CACHE": folder / "cache"}
        if (kernels := cache_folder() / "kernels").is_dir():  # keyed by their sources' content
            unfinished = shutil.ignore_patterns("tmp*")
            shutil.copytree(kernels, folder / "cache" / "kernels", ignore=unfinished)
        self._variables = {k: v for k, v in os.environ.items() if k != "PYTHONPATH"} | own

    def call(self, program, *arguments, check=True):
        command = [self.folder / "venv" / "bin" / program, *arguments]
        done = subprocess.run(
            command, cwd=self.folder / "work", env=self._variables, capture_output=True, text=True
        )
        assert not (check and done.returncode), f"{done.stdout}\n{done.stderr}"
        return done

    def install(self, source):
        flags = "--no-index --no-deps --no-build-isolation --no-compile --force-reinstall"
        self.call("python", "-m", "pip", "install", *flags.split(), source)

    def files(self):
        found = (file for package in PACKAGES for file in (self.site / package).rglob("*"))
        kept = (file for file in found if file.is_file() and "__pycache__" not in file.parts)
        return {file.relative_to(self.site): file.read_bytes() for file in kept}


@pytest.fixture
def installed(tmp_path):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True, cwd=tmp_path)
    environment = Environment(tmp_path)
    environment.install(*tmp_path.glob("*.whl"))
    return environment


def repository(folder):
    """The working tree as one commit, so that uncommitted changes are tested too."""
    for package in PACKAGES:
        shutil.copytree(ROOT / package, folder / package, ignore=lambda *_: ["__pycache__"])
    for file in filter(Path.is_file, ROOT.iterdir()):
        if file.name != ".git":
            shutil.copy(file, folder)
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.org", "-C", folder]
    for arguments in ("init", "add -A", "commit --no-gpg-sign --no-verify -m All"):
        subprocess.run([*git, *arguments.split()], check=True, capture_output=True)
    return f"git+{folder.as_uri()}"


def test_all_runs_from_a_wheel_and_from_git_and_others_can_add_to_it(installed, tmp_path):
    """One test, so that the kernels are compiled once."""
    from_wheel = json.loads(installed.call("python", "-c", RUN_ALL).stdout)
    assert sorted(from_wheel) == SCENARIOS
    assert sum(inserted for inserted, _ in from_wheel.values()) >= len(SCENARIOS)

    files = installed.files()
    installed.install(repository(tmp_path / "repository"))
    (origin,) = installed.site.glob("v2x_bridge-*.dist-info/direct_url.json")
    assert "vcs_info" in origin.read_text()
    assert installed.files() == files
    assert json.loads(installed.call("python", "-c", RUN_ALL).stdout) == from_wheel

    for name, text in THIRD_PARTY.items():
        (tmp_path / "acme" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "acme" / name).write_text(text)
    installed.install(tmp_path / "acme")
    listing = installed.call("v2xbridge", "list").stdout
    assert "census" in listing and "uplink" in listing
    installed.call("v2xbridge", "new", "mine")
    settings = "duration=40", "apps.census.use=census", "channel.model=uplink"
    installed.call("v2xbridge", "run", "mine", *(f"--set={s}" for s in settings), "--out=acme")
    summary = json.loads((tmp_path / "work" / "acme" / "summary.json").read_text())
    assert summary["versions"]["network"] == "uplink 1"
    assert summary["kpi"]["vehicles"] > 1 and summary["comm"]["CAM"]["received"] > 0
    assert summary["kpi"]["heard"] == 0  # that channel reaches only RSUs


def test_the_ns3_federate_builds_from_the_installed_sources(installed, tmp_path):
    done = installed.call("v2xbridge", "netsim", "build", check=False)
    if "apt-get install" in done.stderr:
        pytest.skip(done.stderr)
    assert done.returncode == 0, done.stderr
    assert "Built with ns-3" in done.stdout and str(tmp_path / "cache") in done.stdout
