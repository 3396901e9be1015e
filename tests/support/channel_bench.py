"""Stations, frames and a driver that checks the interface's promises, for channel model tests."""

from contextlib import closing
from dataclasses import dataclass

import numpy as np

from netsim_adapters.arrays.rows import joined
from netsim_adapters.factory import create_network
from netsim_adapters.interface import FRAME, STATION, Outcome, Step, Surroundings
from netsim_adapters.settings import ChannelSettings

US, MS, S = 1_000, 1_000_000, 1_000_000_000


def stations(x, y=0.0, rsus=()):
    """Stations 1, 2, … at these places. `rsus` are ids."""
    rows = np.zeros(len(x), STATION)
    rows["id"], rows["x"], rows["y"] = np.arange(1, len(x) + 1), x, y
    rows["roadside"] = np.isin(rows["id"], rsus)
    rows["height"] = np.where(rows["roadside"], 6.0, 1.5)
    return rows


def frames(time_ns, sender, **fields):
    """Frames from values that NumPy broadcasts against each other."""
    fields = {"size": 200, "lifetime_ns": S, "traffic_class": 2, "hop_limit": 1} | fields
    fields |= {"time_ns": time_ns, "sender": sender}
    columns = np.broadcast_arrays(*map(np.atleast_1d, fields.values()))
    rows = np.zeros(columns[0].size, FRAME)
    for name, column in zip(fields, columns, strict=True):
        rows[name] = column.ravel()
    return merged(rows)


def merged(*parts):
    """Frames in order of time, numbered in that order."""
    rows = joined(*parts)
    rows = rows.take(rows["time_ns"].argsort(kind="stable"))
    rows["id"] = np.arange(len(rows))
    for sender in np.unique(rows["sender"]):
        own = rows["sender"] == sender
        rows["sequence"][own] = np.arange(own.sum())
    return rows


def random_frames(count, senders, end_ns, seed=1, **fields):
    random = np.random.default_rng(seed)
    times, who = random.integers(end_ns, size=count), random.integers(1, senders + 1, count)
    return frames(times, who, **fields)


@dataclass
class Run:
    links: np.ndarray  # by frame and receiver
    frames: np.ndarray
    results: list

    def at(self, receiver=None, sender=None):
        chosen = np.ones(len(self.links), bool)
        if receiver:
            chosen &= self.links["receiver"] == receiver
        if sender:
            chosen &= self.frames["sender"][self.links["frame"]] == sender
        return self.links.compress(chosen)

    def share(self, outcome=Outcome.RECEIVED, **where):
        return (self.at(**where)["outcome"] == outcome).mean()

    def delays_ns(self, **where):
        links = self.at(**where)
        return links["time_ns"] - self.frames["time_ns"][links["frame"]]

    def table(self):
        return self.links.tolist()


def drive(present, sent, end_ns, step_ns=100 * MS, surroundings=None, inner=None, **settings):
    """Run a network. `present` is an array of stations, or a function from time to one."""
    network = create_network(ChannelSettings(**settings), surroundings or Surroundings(), inner)
    results = []
    with closing(network):
        for start_ns in range(0, end_ns, step_ns):
            here = present(start_ns) if callable(present) else present
            first, last = sent["time_ns"].searchsorted([start_ns, start_ns + step_ns])
            due = sent[first:last].compress(np.isin(sent["sender"][first:last], here["id"]))
            untouched = due.tobytes(), here.tobytes()
            network.begin(Step(start_ns, start_ns + step_ns, here, due))
            results.append(network.finish())
            times = results[-1].links["time_ns"]
            assert ((start_ns <= times) & (times <= start_ns + step_ns)).all()
            assert untouched == (due.tobytes(), here.tobytes())
    links = joined(*(result.links for result in results))
    pairs = links["frame"] << 32 | links["receiver"]
    assert len(np.unique(pairs)) == len(links), "one row, ever, per frame and receiver"
    assert (links["time_ns"] >= sent["time_ns"][links["frame"]]).all()
    assert (links["receiver"] != sent["sender"][links["frame"]]).all()
    return Run(links.take(pairs.argsort()), sent, results)


def leaving(rows, station, from_ns):
    """For `drive`: the stations, less one from a time on."""
    return lambda now_ns: rows if now_ns < from_ns else rows.compress(rows["id"] != station)
