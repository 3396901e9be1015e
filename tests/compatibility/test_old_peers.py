"""Today's bridge against the servers of commit b1bf210, on both wire protocols."""

import io
import os
import subprocess
import sys
import tarfile
from contextlib import contextmanager
from pathlib import Path

import pytest

import bridge

ROOT = Path(__file__).parents[2]
SERVE = """
from netsim_adapters.remote.listener import Listener
{}
listener = Listener("tcp://127.0.0.1:*")
print(listener.address, flush=True)
listener.answer_all(server.respond)
"""
CHANNEL = """
from netsim_adapters.remote.server import ModelServer
from netsim_adapters.settings import ChannelSettings
from netsim_adapters.simple import SimpleChannel
server = ModelServer(ChannelSettings(model="simple"), SimpleChannel)
"""
APP = """
from bridge.config.plugins import load_app
from bridge.remote.server import AppServer
server = AppServer(load_app("{}"))
"""
SHORT = {"duration": 50, "channel.model": "simple"}


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    done = subprocess.run(["git", "archive", "b1bf210"], cwd=ROOT, capture_output=True)
    if done.returncode:
        pytest.skip("This checkout lacks commit b1bf210.")
    folder = tmp_path_factory.mktemp("release")
    with tarfile.open(fileobj=io.BytesIO(done.stdout)) as archive:
        archive.extractall(folder, filter="data")
    with tarfile.open(Path(__file__).parent / "release_1" / "study.tar.xz") as archive:
        archive.extractall(folder, filter="data")
    return folder


@contextmanager
def old_server(release, code):
    command, variables = [sys.executable, "-c", SERVE.format(code)], {"PYTHONPATH": str(release)}
    with subprocess.Popen(
        command, cwd=release, env=os.environ | variables, stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            yield server.stdout.readline().strip()
        finally:
            server.kill()


def assert_same_as_in_process(release, tmp_path, settings):
    here = bridge.run(release / "mine", SHORT, out=tmp_path / "here")
    there = bridge.run(release / "mine", SHORT | settings, out=tmp_path / "there")
    assert here.summary["advice"]["acted"] > 0
    assert (there.digest, there.summary["advice"]) == (here.digest, here.summary["advice"])


def test_an_old_network_simulator(release, tmp_path):
    with old_server(release, CHANNEL) as address:
        settings = {"channel.model": "remote", "channel.remote.address": address}
        assert_same_as_in_process(release, tmp_path, settings | {"channel.remote.timeout": 120})


@pytest.mark.parametrize(
    ("entry", "use"), [("advisor", "mine/slow_zone.py"), ("follower", "advice-follower")]
)
def test_an_old_app(release, tmp_path, entry, use):
    with old_server(release, APP.format(use)) as address:
        assert_same_as_in_process(release, tmp_path, {f"apps.{entry}.remote.address": address})
