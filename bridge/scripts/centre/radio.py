"""Carries reports and commands: each is a unicast frame between a vehicle and an RSU."""

import heapq
from collections.abc import Callable, Sequence
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bridge.facilities.frames import emit
from bridge.facilities.table import Ints, radios
from bridge.runtime.world import World
from bridge.scripts.centre.roaming import UNREACHED, Roaming, choose
from bridge.scripts.centre.timing import Timing
from messages import Custom, Header
from messages.kinds import Kind
from messages.sizes import on_air_size
from netsim_adapters.arrays.kernels import kernel
from netsim_adapters.arrays.keyed import mix, stream_seed
from netsim_adapters.factory import create_network
from netsim_adapters.interface import Outcome, Rows, Step, Surroundings
from netsim_adapters.layers.impairments import is_impaired

Handler = Callable[[Any, int], None]
"""Takes what a frame carried, and the RSU that it passed."""

HEADERS = on_air_size(Custom())
NEAREST = 0
_CUSTOM = int(Kind.CUSTOM)
_PARCEL = np.dtype(
    [
        ("time_ns", np.int64),
        ("frame", np.int64),  # once it is sent; -1 if its sender was off the air
        ("vehicle", np.int32),
        ("rsu", np.int32),
        ("size", np.int32),
    ],
    align=True,
)


class Radio:
    def __init__(self, world: World, timing: Timing) -> None:
        self._world, self._timing, self._store = world, timing, world.facilities.store
        rsus = world.stations.rsus
        self._roaming = Roaming(rsus.values())
        self._seed = stream_seed(world.seed, "script")
        self._queued: list[tuple[Rows, bool, Handler, Sequence[Any]]] = []
        self._in_flight: dict[int, tuple[int, int, int, Handler, Any]] = {}
        self._arrivals: list[tuple[int, int, Handler, Any, int]] = []
        self._order = count()
        # The ideal channel's losses are a function of the frame. So a second copy of it can
        # tell at once what the run's own will find, and count, in the next exchange step.
        channel, ids = world.scenario.channel, {name: rsu.id for name, rsu in rsus.items()}
        lossy = timing.instant and is_impaired(channel)
        self._oracle = create_network(channel, Surroundings(world.seed, [], ids)) if lossy else None
        self._on_air: tuple[int, Rows] = -1, np.zeros(0, _PARCEL)
        self.lossless = timing.instant and not lossy

    def send(
        self,
        vehicles: Sequence[int] | Ints,
        rsus: Sequence[int] | int,
        payloads: Sequence[int] | int,
        upward: bool,
        handler: Handler | None = None,
        contents: Sequence[Any] = (),
    ) -> Rows:
        """Send a frame for each vehicle. `handler` gets the content of each one that arrives."""
        timing = self._timing
        parcels = np.empty(len(vehicles), _PARCEL)
        parcels["vehicle"], parcels["rsu"], parcels["size"] = vehicles, rsus, payloads
        start_ns = self._world.now_ns + (0 if upward else timing.backhaul_ns)
        spread_ns = timing.report_spread_ns if upward else timing.command_spread_ns
        _schedule(parcels, self._seed, start_ns, spread_ns)
        if timing.instant:
            first = self._store.head
            self._emit(parcels, upward)
            if handler:
                self._hand_over(parcels, first, upward, handler, contents)
        elif handler:
            self._queued.append((parcels, upward, handler, contents))
        return parcels

    def lengthen(self, frame: int, payload: int) -> None:
        """Add to a frame that the network has not got yet."""
        self._store.frames[frame]["size"] += payload

    def transmit(self, end_ns: int) -> None:
        """Write the frames that leave in the exchange step that is about to run."""
        queued, self._queued = self._queued, []
        for parcels, upward, handler, contents in queued:
            due = parcels["time_ns"] < end_ns
            sent, delay_ns = parcels[due], self._timing.backhaul_ns * upward
            self._emit(sent, upward)
            places = np.flatnonzero(due).tolist()
            for at, (_, frame, vehicle, rsu, _) in zip(places, sent.tolist(), strict=True):
                if frame >= 0:
                    self._in_flight[frame] = delay_ns, vehicle * upward, rsu, handler, contents[at]
            if rest := np.flatnonzero(~due).tolist():
                self._queued.append((parcels[rest], upward, handler, [contents[n] for n in rest]))

    def hear(self, links: Rows) -> None:
        """Take a step's links, of all messages."""
        if not self._in_flight:
            return
        ours = links.take(_of_custom_frames(links, self._store.contents.data))
        columns = (ours[column].tolist() for column in ("frame", "time_ns", "outcome"))
        for frame, time_ns, outcome in zip(*columns, strict=True):
            if flight := self._in_flight.pop(frame, None):
                delay_ns, reporter, rsu, handler, content = flight
                if outcome == Outcome.RECEIVED:
                    arrival = time_ns + delay_ns, next(self._order), handler, content, rsu
                    heapq.heappush(self._arrivals, arrival)
                elif reporter and outcome in UNREACHED:
                    self._roaming.try_another(reporter, rsu)

    def deliver(self) -> None:
        while self._arrivals and self._arrivals[0][0] <= self._world.now_ns:
            _, _, handler, content, rsu = heapq.heappop(self._arrivals)
            handler(content, rsu)

    def _emit(self, parcels: Rows, upward: bool) -> None:
        store, table, now_ns = self._store, self._world.stations.table, self._world.now_ns
        store.reserve(len(parcels), now_ns)
        first, rings = store.head, (store.frames.data, store.contents.data)
        stations = (
            table.rows,
            table.row_of,
            self._roaming.rsus,
            self._roaming.choices(len(table.row_of)),
        )
        store.head = _write(parcels, upward, *stations, *rings, first, now_ns)
        if self._world.scenario.output.pcap:  # which would otherwise look for a CAM's content
            for frame in store.frames.between(first, store.head):
                header = Header(station=frame["sender"], generated_ns=frame["time_ns"])
                filling = bytes(int(frame["size"]) - HEADERS)
                store.attach(int(frame["id"]), Custom(header=header, data=filling))

    def _hand_over(
        self, parcels: Rows, first: int, upward: bool, handler: Handler, contents: Sequence[Any]
    ) -> None:
        frames = self._store.frames.between(first, self._store.head)
        outcomes, now_ns = (
            dict.fromkeys(frames["id"].tolist(), Outcome.RECEIVED),
            self._world.now_ns,
        )
        if self._oracle and len(frames):
            if self._on_air[0] != now_ns:
                self._on_air = now_ns, radios(self._world.stations.table.rows)
            links = self._oracle.advance(Step(now_ns, now_ns + 1, self._on_air[1], frames)).links
            outcomes = dict(zip(links["frame"].tolist(), links["outcome"].tolist(), strict=True))
        for (_, frame, vehicle, rsu, _), content in zip(parcels.tolist(), contents, strict=True):
            if (outcome := outcomes.get(frame)) == Outcome.RECEIVED:
                handler(content, rsu)
            elif upward and outcome in UNREACHED:
                self._roaming.try_another(vehicle, rsu)


@kernel()
def _schedule(parcels: Rows, seed: int, start_ns: int, spread_ns: int) -> None:
    """Each vehicle keeps its own phase, so that not all frames leave at once."""
    for parcel in parcels:
        parcel["time_ns"] = start_ns + mix(seed, parcel["vehicle"]) % max(spread_ns, 1)
        parcel["size"] += HEADERS


@kernel()
def _write(
    parcels: Rows,
    upward: bool,
    rows: Rows,
    row_of: Ints,
    rsus: Ints,
    choices: Rows,
    frames: Rows,
    contents: Rows,
    head: int,
    now_ns: int,
) -> int:
    for parcel in parcels:
        parcel["frame"], i = -1, row_of[parcel["vehicle"]]
        if (upward or parcel["rsu"] == NEAREST) and (i < 0 or not rows[i]["present"]):
            continue
        if parcel["rsu"] == NEAREST:
            parcel["rsu"] = choose(choices[parcel["vehicle"]], rows[i], rows, row_of, rsus)
        sender = rows[i if upward else row_of[parcel["rsu"]]]
        size, time_ns = parcel["size"], parcel["time_ns"]
        content = emit(frames, contents, head, sender, _CUSTOM, size, time_ns, now_ns)
        content["mapped"] = False
        frames[head & (len(frames) - 1)]["target"] = parcel["rsu"] if upward else parcel["vehicle"]
        parcel["frame"], head = head, head + 1
    return head


@kernel()
def _of_custom_frames(links: Rows, contents: Rows) -> NDArray[np.int64]:
    found, count = np.empty(len(links), np.int64), 0
    for n, link in enumerate(links):
        if contents[link["frame"] & (len(contents) - 1)]["kind"] == _CUSTOM:
            found[count], count = n, count + 1
    return found[:count]
