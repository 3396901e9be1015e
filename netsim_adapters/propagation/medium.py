"""The arrays that a radio's kernel is given to find out who hears a sender.

Powers are linear, in a unit that the radio chooses. A set of lanes is an integer with a bit each.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.blocks import Boxes, block_type
from netsim_adapters.arrays.lanes import WIDTH
from netsim_adapters.interface import Rows
from netsim_adapters.propagation.walls import Walls

DRAWS = 2**16  # in each table of random numbers
SCREENS = 3  # see `buildings`

# What takes the place of the straight line where a building stands on it.
THROUGH_WALLS, OUT_OF_SIGHT, WINNER_CORNER, VIRTUAL_SOURCE = range(4)
NO_VEHICLES, BLOCKAGE, KNIFE_EDGES = range(3)

LAW = np.dtype(
    [
        ("horizon_m2", np.float32),
        ("floor", np.float32),
        ("sensitivity", np.float32),
        ("wavelength", np.float32),
        # In sight. Gains are those at 1 m, and `exponent` is that of the squared distance.
        ("free_space", np.float32),
        ("near", np.float32),
        ("exponent", np.float32),
        ("far", np.float32),  # for effective heights of 1 m
        ("breakpoint_m", np.float32),  # likewise
        ("environment_height", np.float32),
        # Behind something.
        ("buildings", np.int32),
        ("vehicles", np.int32),
        ("wall_db", np.float32),
        ("indoor_db_per_m", np.float32),
        ("hidden", np.float32),  # the constant gain of the law that `buildings` names
        ("screens", np.int32, (SCREENS,)),
        ("visit", np.int64),  # counts the blocks of receivers
        # The addresses of those kernels that the run needs, or 0. See `obstacles`.
        ("obstruct", np.int64),
        ("round_corners", np.int64),
        ("past_vehicles", np.int64),
        ("handed", np.float32, (WIDTH,)),  # lanes for the last two
        # Chance.
        ("hidden_extra_db", np.float32),  # of deviation, under that law
        ("draws_per_m", np.float32),  # 0 if each frame has its own shadowing
        ("pair_seed", np.int32),
        ("fades", np.int32),
        ("normals", np.float32, (DRAWS,)),
        ("shadowing", np.float32, (DRAWS,)),  # the gain that belongs to each of the normals
        ("fading", np.float32, (DRAWS,)),
    ],
    align=True,
)

SITES = block_type(
    {
        "x": np.float64,
        "y": np.float64,
        "effective": np.float32,  # the antenna's height above the surrounding traffic
        "height_gain": np.float32,
        "id": np.int32,
        "index": np.int32,  # among the step's stations
        "strength": np.float32,  # what it sends
        "reach_m2": np.float32,  # the squared distance beyond which that is under the floor
        "height": np.float32,
        # For the corner models only.
        "east": np.float32,  # the heading as a unit vector, or zeros at the roadside
        "north": np.float32,
        "wall_m": np.float32,  # to the nearest
        "street_m": np.float32,  # from wall to wall
    },
    present=np.int64,
)

BODIES = block_type(
    dict.fromkeys(("x", "y"), np.float64)  # of the middle
    | dict.fromkeys(("east", "north", "half_length", "half_width", "height"), np.float32)
    | {"id": np.int32},
    present=np.int64,
)

SIGNALS = block_type(
    {"power": np.float32, "distance": np.float32},  # a power under the floor is 0
    block=np.int64,
    listed=np.int64,  # above the floor, or within the horizon
    behind_building=np.int64,  # and for that reason under the sensitivity
    behind_vehicle=np.int64,
)
"""One transmission at one block of `SITES`."""

WALLS = block_type(
    dict.fromkeys(("x1", "y1", "x2", "y2"), np.float32)  # from the lower left corner of the cells
    | {"building": np.int32}
)


class Town(NamedTuple):
    walls: Walls
    blocks: Walls  # in larger cells, as `WALLS`
    outlines: NDArray[np.float64]  # the same walls, building by building
    firsts: NDArray[np.int64]  # where each building's begin, and the last one's end
    visits: NDArray[np.int64]  # the law's `visit` in which each was last worked out


class Traffic(NamedTuple):
    bodies: Rows
    boxes: Boxes
    edges: NDArray[np.float64]  # room to work in: metres along a link, and height


class Medium(NamedTuple):
    """Where everything stands during a step."""

    laws: Rows  # a single one
    sites: Rows
    slots: NDArray[np.int32]  # of each of the step's stations
    boxes: Boxes  # with the `reach_factor` of the highest antenna as their height
    town: Town
    traffic: Traffic
