"""Delivery ratio by distance of any channel model, on a line of evenly spaced stations."""

import math
import time
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.keyed import stream_seed
from netsim_adapters.arrays.rows import joined
from netsim_adapters.errors import ChannelInputError
from netsim_adapters.factory import create_network
from netsim_adapters.interface import FRAME, STATION, Outcome, Rows, Step, Surroundings
from netsim_adapters.settings import ChannelSettings
from netsim_adapters.settings.honoured import SIDELINKS

BIN_M = 25
BINS = 21  # centred on 0, 25 … 500 m
STEP_NS = 100_000_000
WARMUP_NS = 2 * STEP_NS
RESERVATION_WARMUP_NS = 3_000_000_000  # every station has sensed for a second, and chosen again
DCC_WARMUP_NS = 20_000_000_000  # adaptive DCC closes 1.6% of its gap, or more, every 200 ms
LIFETIME_NS = 1_000_000_000


@dataclass(frozen=True)
class Curve:
    """What `measure_curve` found. `dataclasses.asdict` gives the command's JSON."""

    distance_m: list[int]
    pdr: list[float]  # interpolated where no two stations are that far apart
    cbr: float | None  # None if the model reports no busy ratio
    wall_s: float  # spent advancing through `duration`, without set-up and warm-up


def measure_curve(
    settings: ChannelSettings,
    density: float,
    rate: float,
    size: int,
    length: float = 5000.0,
    duration: float = 10.0,
    seed: int = 1,
    periodic: bool | None = None,
) -> Curve:
    """Let `density` stations per km each broadcast `size` on-air bytes at `rate` Hz.

    Only senders in the middle third count, so that the line's ends do not flatter the result.
    `periodic` senders keep their phase. Unless it is given, those of the sidelinks do.
    """
    _check(density, rate, size, length, duration)
    stations = line_of(density, length)
    middle = np.abs(stations["x"] - stations["x"].mean()) <= max(length / 6, 501 / density)
    settings = settings.model_copy(update={"horizon": max(settings.horizon, BINS * BIN_M)})
    tally, busy, wall_s = np.zeros((3, BINS)), [], 0.0
    with closing(create_network(settings, Surroundings(seed))) as network:
        if periodic is None:
            periodic = network.version.startswith(SIDELINKS)  # a served model, too
        start_ns = _warmup_ns(settings, periodic)
        end_ns = start_ns + _whole_steps_ns(duration)
        counted = np.zeros(math.ceil(end_ns / 1e9 * rate + 1) * len(stations), np.bool_)
        for step in broadcasts(stations, rate, size, end_ns, seed, periodic):
            counted[step.frames["id"]] = middle[step.frames["sender"] - 1]
            began = time.perf_counter()
            result = network.advance(step)
            if step.start_ns < start_ns:
                continue
            wall_s += time.perf_counter() - began
            tally += _tally(result.links.compress(counted[result.links["frame"]]))
            if result.busy_ratio is not None:
                busy.append(result.busy_ratio[middle].mean())
    links, received, metres = tally[:, tally[0] > 0]
    if not len(links):
        raise ChannelInputError("No frame was counted. Raise --duration, --rate or --length.")
    distances = [BIN_M * i for i in range(BINS)]
    pdr = np.interp(distances, metres / links, received / links).tolist()
    cbr = float(np.mean(busy)) if busy else None
    return Curve(distances, pdr, cbr, wall_s)


def _warmup_ns(settings: ChannelSettings, periodic: bool) -> int:
    settling_ns = RESERVATION_WARMUP_NS if periodic else WARMUP_NS
    delay = settings.latency + settings.jitter + settings.longest_delay()
    return (settling_ns if settings.dcc == "off" else DCC_WARMUP_NS) + _whole_steps_ns(delay)


def _whole_steps_ns(seconds: float) -> int:
    return math.ceil(round(seconds * 1e9) / STEP_NS) * STEP_NS


def _check(density: float, rate: float, size: int, length: float, duration: float) -> None:
    for flag, value, low, high, unit in (
        ("--density", density, 5, 10_000, "stations per km"),
        ("--rate", rate, 0.01, 1000, "Hz"),
        ("--bytes", size, 1, 4095, "bytes"),
        ("--length", length, 1, 1e7, "metres"),
        ("--duration", duration, 0.001, 3600, "seconds"),
    ):
        if not low <= value <= high:
            raise ChannelInputError(f"{flag} is {value:g}. Give {low:g} to {high:g} {unit}.")
    if not 2 <= round(density * length / 1000) <= 100_000:
        raise ChannelInputError("--density times --length must give 2 to 100,000 stations.")
    if density * length / 1000 * rate * duration > 1e9:
        raise ChannelInputError("That is over a billion frames. Lower --duration or --rate.")


def line_of(density: float, length: float) -> Rows:
    """`density` vehicles per km, evenly spaced."""
    stations = np.zeros(round(density * length / 1000), STATION)
    stations["id"] = np.arange(1, len(stations) + 1)
    stations["x"] = np.arange(len(stations)) * 1000 / density
    stations["height"], stations["heading"] = 1.5, 90.0
    return stations


def broadcasts(
    stations: Rows, rate: float, size: int, end_ns: int, seed: int, periodic: bool
) -> Iterator[Step]:
    """One frame per station and period, at a fixed or at a fresh random phase.

    A reservation needs the first. With 802.11p the same pairs would then collide for ever, and a
    longer run would not average.
    """
    random = np.random.default_rng(stream_seed(seed, "curve"))
    period_ns, periods, next_id = round(1e9 / rate), 0, 0
    waiting: Rows = np.zeros(0, FRAME)
    for start_ns in range(0, end_ns, STEP_NS):
        while periods * period_ns < start_ns + STEP_NS:
            batch = np.zeros(len(stations), FRAME)
            if not (periodic and periods):
                phases_ns = random.integers(period_ns, size=len(batch))
            batch["time_ns"] = periods * period_ns + phases_ns
            batch["sender"], batch["sequence"], batch["size"] = stations["id"], periods, size
            batch["lifetime_ns"], batch["traffic_class"], batch["hop_limit"] = LIFETIME_NS, 2, 1
            waiting, periods = joined(waiting, batch), periods + 1
        due = waiting["time_ns"] < start_ns + STEP_NS
        frames, waiting = waiting.compress(due), waiting.compress(~due)
        frames["id"] = np.arange(next_id, next_id + len(frames))
        next_id += len(frames)
        yield Step(start_ns, start_ns + STEP_NS, stations, frames)


def _tally(links: Rows) -> NDArray[np.float64]:
    """By distance bin: the number of links, of receptions, and the sum of the distances."""
    bins = np.rint(links["distance"] / BIN_M).astype(np.int64)
    weights = None, links["outcome"] == Outcome.RECEIVED.value, links["distance"]
    return np.array([np.bincount(bins, weight, BINS)[:BINS] for weight in weights], np.float64)
