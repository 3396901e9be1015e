"""A service whose limits can be calculated, and ways to make a study's runs quickly."""

import json
from contextlib import suppress

import numpy as np

import bridge
from bridge.study.runs.job import Outcome

COPIES, DEADLINE, CARS = 10, 0.75, 20
FILES = {
    "road.nod.xml": '<nodes><node id="a" x="0" y="0"/><node id="b" x="250" y="0"/></nodes>',
    "road.edg.xml": '<edges><edge id="ab" from="a" to="b" speed="20"/></edges>',
    "cars.rou.xml": "<routes>"
    + "".join(
        f'<vehicle id="{n}" depart="0" departPos="{10 * n + 10}" insertionChecks="none">'
        f'<route edges="ab"/><stop lane="ab_0" endPos="{10 * n + 10}" duration="99"/></vehicle>'
        for n in range(CARS)
    )
    + "</routes>",
    "scenario.toml": """
        name = "beacon"
        duration = 12
        headline = { kpi = "informed", better = "higher" }
        channel.model = "simple"
        messages.cam = false
        output = { conflicts = false, emissions = false }
        rsus.mast = { x = 100, y = 10 }
        apps.listener.use = "beacon.py:Listener"
        apps.beacon.use = "beacon.py:Beacon"
        variants.baseline.apps.beacon.enabled = false

        [sumo]
        nodes = "road.nod.xml"
        edges = "road.edg.xml"
        routes = ["cars.rou.xml"]
    """,
    "beacon.py": f"""
from bridge import Parameters, RoadsideApp, VehicleApp
from messages import Custom


class Beacon(RoadsideApp):
    class Params(Parameters):
        copies: int = {COPIES}

    def step(self):
        if 1 <= self.now < 11:  # ten pieces of news
            for _ in range(self.params.copies):
                self.send(Custom(topic="news"))


class Listener(VehicleApp):
    def start(self):
        self.known = set()

    def on_custom(self, message):
        if message.received_at - message.sent_at <= {DEADLINE}:
            self.known.add(int(message.sent_at + 1e-6))

    def stop(self):
        self.record("informed", len(self.known) / 10)
""",
}


def write_scenario(folder):
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in FILES.items():
        (folder / name).write_text(text)
    return folder / "scenario.toml"


def run_here(jobs, folder, *_):
    """Stands in for `run_locally`: real runs, without a process each."""
    for job in jobs:
        out = folder.run_folder(job.key)
        out.parent.mkdir(exist_ok=True)
        (config := out.parent / "config.json").write_text(json.dumps(job.config))
        bridge.run(config, seed=job.seed, out=out)
        yield job, Outcome("ok")


def by_formula(informed, noise=0.02, made=None):
    """Stands in for `run_locally`: `informed(config)` is the KPI, and if it raises the run fails.

    Runs of one seed with the same value have the same noise, as if their traffic were the same.
    """

    def run(jobs, folder, *_):
        for job in jobs:
            outcome = Outcome("failed", "The app went wrong.")
            with suppress(ZeroDivisionError):
                value = informed(job.config)
                random = np.random.default_rng([job.seed, round(abs(value) * 1e6)])
                summary = {"format": 1, "digest": str(job.seed), "comm": _SENT}
                summary["kpi"] = {"informed": value + job.seed % 7 + random.normal(0, noise)}
                folder.run_folder(job.key).mkdir(parents=True, exist_ok=True)
                (folder.run_folder(job.key) / "summary.json").write_text(json.dumps(summary))
                outcome = Outcome("ok")
            if made is not None:
                made.append(job)
            yield job, outcome

    return run


_SENT = {"CAM": {"sent": 9}, "DENM": {"sent": 9}, "MCM": {"sent": 9}, "CPM": {"sent": 0}}
