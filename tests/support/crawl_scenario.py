"""A scenario that runs in a moment: vehicles crawl until an RSU's advice lets them go."""

import subprocess
import sys
import time

import psutil

FILES = {
    "road.nod.xml": '<nodes><node id="a" x="0" y="0"/><node id="b" x="400" y="0"/></nodes>',
    "road.edg.xml": '<edges><edge id="ab" from="a" to="b" numLanes="2" speed="20"/></edges>',
    "cars.rou.xml": """<routes>
        <flow id="car" from="ab" to="ab" end="40" period="4" departLane="random"/>
    </routes>""",
    "scenario.toml": """
        name = "crawl"
        duration = 40
        channel.model = "simple"
        roads.main = ["ab"]
        rsus.mast = { x = 50, y = 10 }
        apps.crawler.use = "crawl.py:Crawler"
        apps.starter.use = "crawl.py:Starter"
        variants.baseline.apps.starter.enabled = false

        [sumo]
        nodes = "road.nod.xml"
        edges = "road.edg.xml"
        routes = ["cars.rou.xml"]
    """,
    "crawl.py": """
import os
import signal
import time
from pathlib import Path

from bridge import Parameters, RoadsideApp, VehicleApp
from bridge.errors import warn
from messages import SpeedAdvice


class Crawler(VehicleApp):
    def start(self):
        self.vehicle.set_speed(3)

    def on_advice(self, message):
        self.vehicle.set_speed(None)


class Starter(RoadsideApp):
    class Params(Parameters):
        fault: str = "none"
        gate: str = ""  # a folder: while it exists the run waits, with its pid noted there

    def start(self):
        self.advised = set()
        if self.params.fault == "raise":
            raise ValueError("[bold]on purpose")
        if self.params.fault == "warn":
            warn("Mind the gap.")
        if self.params.fault == "crash":
            os.kill(os.getpid(), signal.SIGKILL)
        while self.params.fault == "hang":
            time.sleep(1)
        if self.params.gate and Path(self.params.gate).is_dir():
            Path(self.params.gate, str(os.getpid())).touch()
            while Path(self.params.gate).is_dir():
                time.sleep(0.05)

    def on_cam(self, message):
        if message.sender not in self.advised:
            self.advised.add(message.sender)
            self.advise(message.sender, SpeedAdvice(speed=20))
""",
}


def write_scenario(folder):
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in FILES.items():
        (folder / name).write_text(text)
    return folder / "scenario.toml"


def start_command(*arguments, **options):
    command = [sys.executable, "-P", "-c", "from bridge.cli import main; main()"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen([*command, *map(str, arguments)], **pipes, **options)


def wait_for(condition, seconds=180):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return value


def waiting_at(gate):
    return [int(path.name) for path in gate.iterdir()]


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
