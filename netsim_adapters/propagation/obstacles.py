"""What is left of a transmission among buildings and vehicles, and which of them took it."""

from netsim_adapters.arrays.calls import call
from netsim_adapters.arrays.kernels import lean
from netsim_adapters.arrays.lanes import Lanes, gather, load, store, where
from netsim_adapters.arrays.parts import Record, inlined, wide
from netsim_adapters.arrays.powers import from_db
from netsim_adapters.interface import Rows
from netsim_adapters.propagation.antenna import Antenna, antenna_at
from netsim_adapters.propagation.buildings import forget_screens, through_walls
from netsim_adapters.propagation.medium import DRAWS, OUT_OF_SIGHT, THROUGH_WALLS, Medium
from netsim_adapters.propagation.path_loss import out_of_sight
from netsim_adapters.propagation.shadowing import own_draws, shadow_draws


@lean
def obstruct(medium: Medium, sender: int, key: int, signals: Rows, first: int, last: int) -> int:
    """Turn mean powers on open ground into received ones. Returns where the signals now end."""
    law, antenna, top = medium.laws[0], antenna_at(medium, sender), first
    forget_screens(law)
    for at in range(first, last):
        signal = signals[at]
        sites = medium.sites[signal.block]
        clear, distance = load(signal.power), load(signal.distance)
        if len(medium.town.outlines):
            through_walls(law, medium.town, antenna, sites, signal)
        hidden = load(signal.power) < clear
        by_law = _by_other_ways(medium, sender, antenna, signal, clear, hidden)
        signal.listed &= (load(signal.power) >= law.floor) | (distance * distance <= law.horizon_m2)
        if not signal.listed:
            continue
        ids = load(sites.id)
        draws = shadow_draws(law, key, antenna.id, ids, distance)
        if len(medium.traffic.bodies):
            store(law.handed, gather(law.normals, draws ^ (DRAWS // 2)))
            call(law.past_vehicles, (medium, sender, signal, ~hidden), wide(0))
        gain = gather(law.shadowing, draws)
        if law.fades:
            gain = gain * gather(law.fading, own_draws(key >> 16, ids))
        power = where(load(signal.power) >= law.floor, load(signal.power) * gain, 0)
        if by_law:
            wider = from_db(gather(law.normals, draws) * law.hidden_extra_db)
            power = where(by_law, power * wider, power)
        taken = (clear * gain >= law.sensitivity) & (power < law.sensitivity)
        kept = signals[top]
        kept.block, kept.listed = signal.block, signal.listed
        kept.behind_building, kept.behind_vehicle = taken & hidden, taken & ~hidden
        store(kept.power, power)
        store(kept.distance, distance)
        top += 1
    return top


@inlined
def _by_other_ways(
    medium: Medium, sender: int, antenna: Antenna, signal: Record, clear: Lanes, hidden: int
) -> int:
    """Raise the powers behind buildings to what a law for such links gives. Returns their lanes."""
    law = medium.laws[0]
    if law.buildings == THROUGH_WALLS or not hidden:
        return 0
    if law.buildings != OUT_OF_SIGHT:
        store(law.handed, clear)
        return wide(call(law.round_corners, (medium, sender, signal, hidden), wide(0)))
    power = out_of_sight(law, load(signal.distance)) * antenna.strength
    store(signal.power, where(hidden, power, clear))
    return hidden
