"""A radio's propagation: built once from the settings, and placed anew for each step."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.blocks import (
    Boxes,
    aligned,
    blocks_for,
    boxes_for,
    enclose,
    enclose_groups,
    spatial_order,
)
from netsim_adapters.arrays.calls import address_of
from netsim_adapters.arrays.kernels import lean
from netsim_adapters.arrays.keyed import stream_seed
from netsim_adapters.arrays.lanes import load, store
from netsim_adapters.arrays.powers import exp2, log2
from netsim_adapters.arrays.rows import plain
from netsim_adapters.interface import BODY, STATION, Rows, Step, Surroundings
from netsim_adapters.propagation.bodies import build_traffic, cars_at
from netsim_adapters.propagation.corners import round_corners, survey_streets
from netsim_adapters.propagation.medium import (
    BLOCKAGE,
    KNIFE_EDGES,
    LAW,
    NO_VEHICLES,
    SIGNALS,
    SITES,
    VIRTUAL_SOURCE,
    WINNER_CORNER,
    Medium,
)
from netsim_adapters.propagation.obstacles import obstruct
from netsim_adapters.propagation.path_loss import (
    HEIGHT_EXPONENT,
    LOWEST_HEIGHT_M,
    law_constants,
    reach_factor,
    reach_m2,
)
from netsim_adapters.propagation.shadowing import chance_constants
from netsim_adapters.propagation.town import build_town
from netsim_adapters.propagation.vehicles import past_vehicles

if TYPE_CHECKING:  # the kernels would be compiled again for each new key
    from netsim_adapters.settings import ChannelSettings

_VEHICLES = {"off": NO_VEHICLES, "tr37885": BLOCKAGE, "knife-edge": KNIFE_EDGES}
_LAYOUT_NS = 1_000_000_000  # for so long, stations that were near each other still are


class Propagation:
    """Gives powers in multiples of `unit_dbm`. `gain_db` is that of both antennas together.

    `sensitivity_dbm` only decides whether a loss is put down to an obstacle. `layout` lists the
    stations slot by slot, and is the same object for as long as each keeps its slot.
    """

    def __init__(
        self,
        settings: "ChannelSettings",
        surroundings: Surroundings,
        unit_dbm: float,
        sensitivity_dbm: float,
        gain_db: float = 0.0,
    ) -> None:
        fields = law_constants(settings) | {
            "horizon_m2": settings.horizon**2,
            "floor": 10 ** ((settings.interference_floor_dbm - unit_dbm) / 10),
            "sensitivity": 10 ** ((sensitivity_dbm - unit_dbm) / 10),
            "vehicles": _VEHICLES[settings.vehicle_loss],
            **chance_constants(settings, stream_seed(surroundings.seed, "fading")),
        }
        self._laws = np.zeros(1, LAW)
        for name, value in fields.items():
            self._laws[name] = value
        self._town = build_town(surroundings.buildings)
        buildings = len(self._town.outlines) > 0
        self._corners = buildings and fields["buildings"] in (WINNER_CORNER, VIRTUAL_SOURCE)
        self._vehicles = fields["vehicles"] != NO_VEHICLES
        self._offset_db = gain_db - unit_dbm
        self._strength = np.array([10 ** ((settings.tx_power_dbm + self._offset_db) / 10)])
        self._lay_out(np.zeros(0, STATION), 0)
        self._find_kernels(buildings)

    def place(self, step: Step) -> Medium:
        """The step's medium, which holds until the next call."""
        stations, strengths = plain(step.stations), self._strength
        if step.tx_power_dbm is not None:
            strengths = 10 ** ((np.asarray(step.tx_power_dbm, np.float64) + self._offset_db) / 10)
        if step.start_ns >= self._stale_ns or stations["id"].tobytes() != self._ids:
            self._lay_out(stations, step.start_ns)
        medium = self._medium
        _move(
            self._laws, medium.sites, medium.slots, medium.boxes, stations, self.layout, strengths
        )
        if self._corners:
            survey_streets(medium, stations)
        if self._vehicles:
            bodies = cars_at(stations) if step.bodies is None else plain(step.bodies)
            return medium._replace(traffic=build_traffic(bodies))
        return medium

    def _lay_out(self, stations: Rows, now_ns: int) -> None:
        blocks = blocks_for(len(stations))
        self._ids, self._stale_ns = stations["id"].tobytes(), now_ns + _LAYOUT_NS
        self.layout = spatial_order(stations)
        places = aligned(blocks, SITES), np.empty(len(stations), np.int32), boxes_for(blocks)
        self._medium = Medium(self._laws, *places, self._town, _NO_TRAFFIC)

    def _find_kernels(self, buildings: bool) -> None:
        law, signals = self._laws[0], np.zeros(1, SIGNALS)
        if buildings or self._vehicles:
            law["obstruct"] = address_of(obstruct, self._medium, 0, 0, signals, 0, 0)
        if self._corners:
            law["round_corners"] = address_of(round_corners, self._medium, 0, signals[0], 0)
        if self._vehicles:
            law["past_vehicles"] = address_of(past_vehicles, self._medium, 0, signals[0], 0)


_NO_TRAFFIC = build_traffic(np.zeros(0, BODY))


@lean
def _move(
    laws: Rows,
    sites: Rows,
    slots: NDArray[np.int32],
    boxes: Boxes,
    stations: Rows,
    layout: NDArray[np.int64],
    strengths: NDArray[np.float64],
) -> None:
    """`strengths` has one for each station, or one for all. Spare lanes repeat the last station."""
    for slot in range(16 * len(sites)):
        index = layout[min(slot, len(layout) - 1)]
        station, block, lane = stations[index], sites[slot >> 4], slot & 15
        effective = max(station.height - laws[0].environment_height, LOWEST_HEIGHT_M)
        block.x[lane], block.y[lane], block.height[lane] = station.x, station.y, station.height
        block.id[lane], block.index[lane], block.effective[lane] = station.id, index, effective
        block.strength[lane] = strengths[min(index, len(strengths) - 1)]
        box = station.x, station.x, station.y, station.y, effective
        enclose(boxes.groups, slot >> 4, lane == 0, box)
        if slot < len(layout):
            slots[index] = slot
            block.present |= 1 << lane
    for block in sites:
        store(block.height_gain, exp2(log2(load(block.effective)) * HEIGHT_EXPONENT))
        store(block.reach_m2, reach_m2(laws[0], load(block.strength), load(block.height_gain)))
    enclose_groups(boxes, len(sites))
    for tier in boxes.groups, boxes.regions:
        for record in tier:
            store(record.height, reach_factor(laws[0], load(record.height)))
