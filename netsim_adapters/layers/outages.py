"""Timed outages of an RSU or an area."""

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.kernels import kernel
from netsim_adapters.arrays.rows import index_by_id, lookup
from netsim_adapters.errors import ChannelInputError, suggest
from netsim_adapters.interface import Outcome, Rows
from netsim_adapters.settings.impairments import Outage

_OUTAGE = np.dtype(
    [
        ("start_ns", np.int64),
        ("end_ns", np.int64),
        ("station", np.int64),  # 0 for an area
        ("x", np.float64),
        ("y", np.float64),
        ("radius", np.float64),
    ]
)


def outage_rows(outages: dict[str, Outage], rsus: dict[str, int]) -> Rows:
    """The outages that last any time, with RSU names resolved."""
    rows = []
    for name, outage in outages.items():
        if outage.rsu is not None and outage.rsu not in rsus:
            raise ChannelInputError(
                f"channel.outages.{name}.rsu: no RSU {outage.rsu!r}. {suggest(outage.rsu, rsus)}"
            )
        start_ns = round(outage.start * 1e9)
        station = 0 if outage.rsu is None else rsus[outage.rsu]
        area = (outage.x or 0.0, outage.y or 0.0, outage.radius or 0.0)
        if outage.duration > 0:
            rows.append((start_ns, start_ns + round(outage.duration * 1e9), station, *area))
    return np.array(rows, _OUTAGE)


@kernel(nogil=True)
def silenced(frames: Rows, stations: Rows, outages: Rows) -> NDArray[np.bool_]:
    """Which frames are handed over by a station that is out."""
    present, out = index_by_id(stations), np.zeros(len(frames), np.bool_)
    for outage in outages:
        for i in range(len(frames)):
            sender = stations[lookup(present, frames[i]["sender"])]
            out[i] |= _covers(outage, sender, frames[i]["time_ns"])
    return out


@kernel(nogil=True)
def deafen(links: Rows, stations: Rows, outages: Rows) -> None:
    """Turn the receptions of stations that are out into losses."""
    present = index_by_id(stations)
    for outage in outages:
        for link in links:
            at = lookup(present, link["receiver"])
            received = at >= 0 and link["outcome"] == Outcome.RECEIVED
            if received and _covers(outage, stations[at], link["time_ns"]):
                link["outcome"] = Outcome.OUTAGE


@kernel(nogil=True)
def _covers(outage: np.void, station: np.void, time_ns: int) -> bool:
    if not outage["start_ns"] <= time_ns < outage["end_ns"]:
        return False
    if outage["station"]:
        return station["id"] == outage["station"]
    squared = (station["x"] - outage["x"]) ** 2 + (station["y"] - outage["y"]) ** 2
    return squared <= outage["radius"] ** 2
