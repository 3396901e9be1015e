"""The loss of single links, read off the received power of frames on a silent channel."""

from contextlib import closing
from math import log10

import numpy as np
from channel_bench import MS, S, frames

from netsim_adapters.factory import create_model
from netsim_adapters.interface import BODY, Step, Surroundings
from netsim_adapters.settings import ChannelSettings

_QUIET = {"shadowing_db": 0, "interference_floor_dbm": -160, "horizon": 5000, "frequency_ghz": 5.9}


def winner_db(d, h1=1.5, h2=1.5, ghz=5.9, floor=True):
    d, h1, h2 = max(d, 3), h1 - 0.5, h2 - 0.5
    if d < 4 * h1 * h2 * ghz / 0.2998:
        loss = 22.7 * log10(d) + 27 + 20 * log10(ghz)
    else:
        loss = 40 * log10(d) + 7.56 - 17.3 * log10(h1 * h2) + 2.7 * log10(ghz)
    return max(loss, floor * (20 * log10(d) + 46.4 + 20 * log10(ghz / 5)))


def box(left, bottom, right, top):
    return np.array([[left, bottom], [right, bottom], [right, top], [left, top]], float)


def bodies(*vehicles):
    """Each is the x and y of its front, heading, length, width and height."""
    return np.array([(1000 + n, *vehicle) for n, vehicle in enumerate(vehicles)], BODY)


def measure(present, count=1, sender=1, buildings=(), bodies=None, powers=None, **settings):
    """The losses from 23 dBm and the outcomes, by frame and then by receiver."""
    chosen = ChannelSettings(**_QUIET | settings)
    step = Step(0, count * MS + S, present, frames(np.arange(count) * MS, sender), powers, bodies)
    with closing(create_model(chosen, Surroundings(buildings=list(buildings)))) as model:
        result = model.advance(step)
    order = np.lexsort((result.links["receiver"], result.links["frame"])).reshape(count, -1)
    return 23 - result.power_dbm[order].astype(float), result.links["outcome"][order]


def loss_db(present, **given):
    """Of one frame from station 1 to station 2."""
    return measure(present, **given)[0][0, 0]
