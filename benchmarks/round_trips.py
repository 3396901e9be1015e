"""The round trips of each profile of `cellular`, measured as the studies behind them did.

python benchmarks/round_trips.py
"""

from contextlib import closing
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.factory import create_network
from netsim_adapters.interface import FRAME, STATION, Step, Surroundings
from netsim_adapters.settings import ChannelSettings

RATES_HZ = {"5g-urban": 20, "5g-weak": 20, "lte-highway": 5}
_START_NS, _END_NS = 100 * 10**9, 3600 * 10**9


class Summary(NamedTuple):
    median_ms: float
    p90_ms: float
    p99_ms: float
    p99_9_ms: float
    correlation: float  # of the logarithms of two in a row


def round_trips(profile: str, vehicles: int, seconds: int) -> Summary:
    """Each vehicle pings an RSU, which is wired to the server, from a cell of its own."""
    pings = np.arange(seconds * RATES_HZ[profile]) * 10**9 // RATES_HZ[profile]
    sent_ns = np.tile(_START_NS + pings, vehicles)
    who, rsu = np.repeat(np.arange(2, vehicles + 2), len(pings)), np.ones_like(sent_ns)
    back_ns = _arrivals_ns(profile, _arrivals_ns(profile, sent_ns, who, rsu), rsu, who)
    ms = (back_ns - sent_ns).reshape(vehicles, -1) / 1e6
    correlation = np.corrcoef(np.log(ms[:, 1:]).ravel(), np.log(ms[:, :-1]).ravel())[0, 1]
    return Summary(*np.percentile(ms, [50, 90, 99, 99.9]), correlation)


def _arrivals_ns(
    profile: str, time_ns: NDArray[np.int64], sender: NDArray[np.int64], target: NDArray[np.int64]
) -> NDArray[np.int64]:
    stations = np.zeros(max(sender.max(), target.max()), STATION)
    stations["id"] = np.arange(len(stations)) + 1
    stations["x"], stations["roadside"][0] = 1000 * stations["id"], True
    frames = np.zeros(len(time_ns), FRAME)
    frames["id"], frames["time_ns"] = np.arange(len(frames)), time_ns
    frames["sender"], frames["target"] = sender, target
    frames["size"], frames["lifetime_ns"] = 100, 10**9
    channel = ChannelSettings(model="cellular", profile=profile)
    with closing(create_network(channel, Surroundings())) as network:
        links = network.advance(Step(0, _END_NS, stations, frames)).links
    return links["time_ns"][links["frame"].argsort()]


if __name__ == "__main__":
    for name in RATES_HZ:
        *times, correlation = round_trips(name, vehicles=500, seconds=200)
        print(name, *(f"{ms:,.0f}" for ms in times), f"{correlation:.2f}", sep=" | ")
