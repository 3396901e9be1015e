"""The `cellular` channel model."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.delay import DelayLine
from netsim_adapters.arrays.grid import build_grid
from netsim_adapters.arrays.keyed import stream_seed
from netsim_adapters.arrays.rows import joined, plain
from netsim_adapters.interface import NetworkSimulator, Result, Rows, Step, Surroundings
from netsim_adapters.models.cellular import kernel
from netsim_adapters.models.cellular.delays import leg_for
from netsim_adapters.settings import ChannelSettings
from netsim_adapters.settings.cellular import SERVER


class CellularChannel(NetworkSimulator):
    """Every frame goes to a server, which sends it on to its target or to those near its sender."""

    version = "cellular"

    def __init__(self, settings: ChannelSettings, surroundings: Surroundings) -> None:
        keys: Any = settings.with_model(self.version)
        self._keys, self._legs = keys, leg_for(keys)
        ends = stream_seed(surroundings.seed, "cellular"), surroundings.rsus.get(SERVER, 0)
        reach = keys.horizon, keys.geocast_radius
        speeds = 8000 / keys.uplink_mbps, 8000 / keys.downlink_mbps
        rules = *ends, *reach, keys.leg_loss, speeds, keys.downlink == "multicast"
        self._rules = np.array([rules], kernel.RULES)
        self._cells: Rows = np.zeros(0, kernel.CELL)
        self._climbing: Rows = np.zeros(0, kernel.UPLOAD)
        self._descending = DelayLine()

    def advance(self, step: Step) -> Result:
        stations = plain(step.stations)
        cell_of = self._find_cells(stations)
        network = kernel.Network(self._rules, self._legs, self._cells, stations, cell_of)
        uploads = np.zeros(len(step.frames), kernel.UPLOAD)
        uploads["frame"] = _by_time(step.frames)
        kernel.upload(network, uploads)
        uploads = joined(self._climbing, uploads)
        arrived = uploads["time_ns"] < step.end_ns
        self._climbing = uploads.compress(~arrived)
        grid = build_grid(stations["x"].copy(), stations["y"].copy(), self._keys.horizon / 2)
        links = kernel.distribute(network, grid, _by_time(uploads.compress(arrived)))
        return Result(self._descending.release(links, step))

    def _find_cells(self, stations: Rows) -> NDArray[np.int64]:
        """Cells are the squares of a grid. Each comes to be when somebody first stands in it."""
        x, y, size = stations["x"], stations["y"], self._keys.cell_size
        places = np.floor(x / size) + 1j * np.floor(y / size)
        if len(new := np.setdiff1d(places, self._cells["place"])):
            cells = np.zeros(len(new), kernel.CELL)
            cells["place"], cells["frame"] = new, -1
            cells = joined(self._cells, cells)
            self._cells = cells.take(cells["place"].argsort())
        cell_of = self._cells["place"].searchsorted(places)
        for hole in self._keys.holes.values():
            cell_of[np.hypot(x - hole.x, y - hole.y) <= hole.radius] = kernel.UNCOVERED
        cell_of[stations["roadside"]] = kernel.WIRED
        return cell_of


def _by_time(rows: Rows) -> Rows:
    return rows.take(rows["time_ns"].argsort(kind="stable"))
