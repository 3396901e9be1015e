"""Sends each frame over the radios that carry its type. A set of radios has a bit for each."""

from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from messages.kinds import Kind
from netsim_adapters.arrays.disc import disc_links, fates_of
from netsim_adapters.arrays.levels import heard, with_heard, with_links
from netsim_adapters.interface import (
    BROADCAST,
    LINK,
    NetworkSimulator,
    Outcome,
    Result,
    Rows,
    Step,
)
from netsim_adapters.layers.radios.copies import Copies
from netsim_adapters.settings import ChannelSettings

Sets = NDArray[np.uint8]


class SeveralRadios(NetworkSimulator):
    """`networks` are in the order of `settings.each_radio()`, and share nothing."""

    def __init__(self, networks: Sequence[NetworkSimulator], settings: ChannelSettings) -> None:
        self._networks, self._horizon = networks, settings.horizon
        self.version = " + ".join(network.version for network in networks)
        self._all = 2 ** len(networks) - 1
        self._of_kind = _carriers(
            [settings.carries, *(r.carries for r in settings.radios.values())]
        )
        self._of_station: Sets = np.zeros(1, np.uint8)  # by id; all, if it was never on the air
        delay = settings.longest_delay() + settings.latency + settings.jitter
        self._copies = Copies(round(delay * 1e9))

    def advance(self, step: Step) -> Result:
        self.begin(step)
        return self.finish()

    def begin(self, step: Step) -> None:
        frames, fitted = step.frames, self._note_stations(step)
        of = self._of_station
        over = self._of_kind[frames["kind"]] & of[frames["sender"]] & of[frames["target"]]
        self._copies.note(frames, over, step.start_ns)
        self._step, self._unreachable = step, self._without_a_radio(step, over, fitted)
        self._members = [fitted & (1 << n) > 0 for n in range(len(self._networks))]
        for n, (network, members) in enumerate(zip(self._networks, self._members, strict=True)):
            part = _among(step if n == 0 else replace(step, tx_power_dbm=None), members)
            network.begin(replace(part, frames=frames.compress(over & (1 << n) > 0)))

    def finish(self) -> Result:
        results = [network.finish() for network in self._networks]
        rows = self._copies.merge(list(map(heard, results)), self._of_station, self._step)
        busy_ratio = self._by_station([result.busy_ratio for result in results], np.nan)
        gaps_ns = self._by_station([result.min_interval_ns for result in results], 0)
        powers = next((r.power_dbm for r in results if r.power_dbm is not None), None)
        merged = with_heard(Result(rows, busy_ratio, gaps_ns, powers), rows)
        return with_links(merged, self._unreachable)

    def close(self) -> None:
        with ExitStack() as stack:
            for network in self._networks:
                stack.callback(network.close)

    def _note_stations(self, step: Step) -> Sets:
        ids = step.stations["id"]
        highest = max(ids.max(initial=0), step.frames["target"].max(initial=0))
        if (lacking := highest + 1 - len(self._of_station)) > 0:
            self._of_station = np.pad(self._of_station, (0, lacking), constant_values=self._all)
        self._of_station[BROADCAST] = self._all
        self._of_station[ids] = self._all if step.radios is None else step.radios & self._all
        return self._of_station[ids]

    def _without_a_radio(self, step: Step, over: Sets, fitted: Sets) -> Rows:
        """The links whose two ends have no radio in common that carries the frame."""
        if (fitted == self._all).all() and over.all():
            return np.empty(0, LINK)
        fates = fates_of(step.frames, step.stations, Outcome.NO_RADIO.value)
        links = disc_links(fates, step.stations, self._horizon, self._horizon)
        sent_over = over[step.frames["id"].searchsorted(links["frame"])]
        return links.compress(sent_over & self._of_station[links["receiver"]] == 0)

    def _by_station(self, columns: list[np.ndarray | None], blank: float) -> np.ndarray | None:
        """For each station, the value of the first of its radios that has any."""
        if all(column is None for column in columns):
            return None
        values = np.full(len(self._step.stations), blank)
        for column, members in zip(columns[::-1], self._members[::-1], strict=True):
            if column is not None:
                values[members] = column
        return values


def _carriers(lists: list[list[str] | None]) -> Sets:
    """By message type. One that no radio lists goes over the first."""
    sets = np.zeros(256, np.uint8)
    for n, names in enumerate(lists):
        sets[slice(None) if names is None else [Kind[name] for name in names]] |= 1 << n
    return np.maximum(sets, 1)


def _among(step: Step, members: NDArray[np.bool_]) -> Step:
    if members.all():
        return step
    powers, errors = (
        None if column is None else column[members]
        for column in (step.tx_power_dbm, step.position_errors)
    )
    stations = step.stations.compress(members)
    return replace(step, stations=stations, tx_power_dbm=powers, position_errors=errors)
