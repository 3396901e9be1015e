"""The way round one street corner, for links that a building hides.

No map of the streets is needed. A vehicle's street runs along its heading, so the corner is where
two headings cross, or where one passes the other station. It must be in sight of both.
"""

import math

from netsim_adapters.arrays.kernels import lean
from netsim_adapters.arrays.lanes import Lanes, least, load, lowest, most, sqrt, store, where
from netsim_adapters.arrays.parts import Record, compiled, inlined, wide
from netsim_adapters.interface import Rows
from netsim_adapters.propagation.antenna import Antenna, antenna_at, offsets
from netsim_adapters.propagation.medium import VIRTUAL_SOURCE, Medium
from netsim_adapters.propagation.path_loss import NEAREST_M, virtual_source, winner_corner
from netsim_adapters.propagation.walls import Walls, crossings, wall_distance

_FARTHEST_WALL_M = 20.0  # where there is none, a street counts as twice this wide
_NEAREST_WALL_M = 1.0
_DIRECTIONS = 8
_PARALLEL = 0.01  # the sine of an angle between two headings


@lean
def survey_streets(medium: Medium, stations: Rows) -> None:
    """Note each station's heading, and for VirtualSource11p the walls around it."""
    for i in range(len(stations)):
        station, slot = stations[i], medium.slots[i]
        sites, lane, heading = medium.sites[slot >> 4], slot & 15, math.radians(station.heading)
        sites.east[lane] = 0.0 if station.roadside else math.sin(heading)
        sites.north[lane] = 0.0 if station.roadside else math.cos(heading)
        if medium.laws[0].buildings == VIRTUAL_SOURCE:
            sites.wall_m[lane], sites.street_m[lane] = _room(medium.town.walls, station, heading)


@compiled
def _room(walls: Walls, station: Record, heading: float) -> tuple[float, float]:
    """The nearest wall, and the shortest line through the station from wall to wall."""
    nearest = narrowest = math.inf
    for k in range(_DIRECTIONS):
        angle = heading + k * math.pi / _DIRECTIONS
        dx, dy = math.sin(angle) * _FARTHEST_WALL_M, math.cos(angle) * _FARTHEST_WALL_M
        one = wall_distance(walls, station.x, station.y, station.x + dx, station.y + dy)
        other = wall_distance(walls, station.x, station.y, station.x - dx, station.y - dy)
        nearest, narrowest = min(nearest, one, other), min(narrowest, one + other)
    return max(nearest, _NEAREST_WALL_M), max(narrowest, 2 * _NEAREST_WALL_M)


@lean
def round_corners(medium: Medium, sender: int, signal: Record, hidden: int) -> int:
    """Take the way round a corner where it is the better one. Returns those lanes.

    The law's `handed` holds the mean powers on open ground.
    """
    law, walls, antenna = medium.laws[0], medium.town.walls, antenna_at(medium, sender)
    sites, clear = medium.sites[signal.block], load(law.handed)
    dx, dy = offsets(antenna, sites)
    east, north, turned = load(sites.east), load(sites.north), wide(0)
    sine = north * antenna.east - east * antenna.north
    for way in range(3):
        if way == 0:  # where both headings cross
            open_to = hidden & (sine * sine > _PARALLEL**2)
            ahead = (dx * north - dy * east) / sine
            x, y = ahead * antenna.east, ahead * antenna.north
        elif way == 1:  # where the sender's heading passes the receiver
            open_to, ahead = hidden, dx * antenna.east + dy * antenna.north
            x, y = ahead * antenna.east, ahead * antenna.north
        else:
            open_to, ahead = hidden, dx * east + dy * north
            x, y = dx - ahead * east, dy - ahead * north
        power = least(_gain(law, antenna, sites, x, y, dx - x, dy - y) * antenna.strength, clear)
        better = open_to & ~turned & (power >= law.floor) & (power > load(signal.power))
        better = _in_sight_of_both(walls, antenna, sites, x, y, better)
        store(signal.power, where(better, power, load(signal.power)))
        turned |= better
    return turned


@inlined
def _gain(
    law: Record, antenna: Antenna, sites: Record, x: Lanes, y: Lanes, on_x: Lanes, on_y: Lanes
) -> Lanes:
    a, b = most(sqrt(x * x + y * y), NEAREST_M), most(sqrt(on_x * on_x + on_y * on_y), NEAREST_M)
    if law.buildings == VIRTUAL_SOURCE:
        room_m2, heights = (
            load(sites.street_m) * antenna.wall_m,
            load(sites.height) * antenna.height,
        )
        return virtual_source(law, a, b, room_m2, heights)
    heights = load(sites.effective) * antenna.effective
    gains = load(sites.height_gain) * antenna.height_gain
    return most(winner_corner(law, a, b, heights, gains), winner_corner(law, b, a, heights, gains))


@inlined
def _in_sight_of_both(
    walls: Walls, antenna: Antenna, sites: Record, dx: Lanes, dy: Lanes, asked: int
) -> int:
    seen = asked
    while asked:
        lane = lowest(asked)
        x, y = antenna.x + dx[lane], antenna.y + dy[lane]
        if (
            crossings(walls, antenna.x, antenna.y, x, y, wide(1))[0]
            or crossings(walls, sites.x[lane], sites.y[lane], x, y, wide(1))[0]
        ):
            seen ^= asked & -asked
        asked &= asked - 1
    return seen
