"""The mean SNR that a frame needs, in the built-in error curves and in ns-3.

    python benchmarks/error_curves.py

One station sends on a silent channel, to receivers whose SNRs lie 0.2 dB apart.
"""

import argparse
from contextlib import closing

import numpy as np

from netsim_adapters.factory import create_model
from netsim_adapters.interface import FRAME, STATION, Outcome, Step, Surroundings
from netsim_adapters.settings import ChannelSettings
from netsim_adapters.settings.radio import DATA_RATES_MBPS

SNRS_DB = np.arange(0.1, 25, 0.2)
GAP_NS = 5_000_000
CASES = ("80211p", "goubet"), ("80211p", "nist"), ("ns3", "nist")


def needed_db(model: str, curve: str, rate: float, size: int, count: int) -> float:
    """The area under the curve of errors."""
    levels = {"sensitivity_dbm": -100, "shadowing_db": 0, "horizon": 1000}
    settings = ChannelSettings(model=model, error_curve=curve, data_rate_mbps=rate, **levels)
    stations, frames = np.zeros(len(SNRS_DB) + 1, STATION), np.zeros(count, FRAME)
    stations["id"], stations["height"] = np.arange(len(stations)) + 1, 1.5
    loss_db = settings.tx_power_dbm - settings.noise_dbm - SNRS_DB
    stations["x"][1:] = 10 ** ((loss_db - 7.56 - 2.7 * np.log10(settings.frequency_ghz)) / 40)
    frames["id"], frames["time_ns"] = np.arange(count), np.arange(count) * GAP_NS
    frames["sender"], frames["size"], frames["lifetime_ns"] = 1, size, GAP_NS
    with closing(create_model(settings, Surroundings())) as channel:
        links = channel.advance(Step(0, count * GAP_NS, stations, frames)).links
    return 0.2 * float((links["outcome"] != Outcome.RECEIVED).sum()) / count


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--frames", type=int, default=200)
    given = parser.parse_args()
    print("| Mbit/s |", " | ".join(f"{rate:g}" for rate in DATA_RATES_MBPS), "|")
    for size in 100, 350, 1000:
        for model, curve in CASES:
            row = (needed_db(model, curve, rate, size, given.frames) for rate in DATA_RATES_MBPS)
            print(f"| {model}, {curve}, {size} B |", " | ".join(f"{db:.1f}" for db in row), "|")
