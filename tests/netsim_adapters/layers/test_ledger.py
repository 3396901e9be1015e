import numpy as np
from channel_bench import S, frames

from netsim_adapters.interface import LINK
from netsim_adapters.layers.ledger import Ledger, Renumbering
from netsim_adapters.layers.loss import SENT


def test_memory_stays_level_over_a_long_run():
    ledger = Ledger(SENT)
    for second in range(3000):
        ledger.extend(100, second * S)["expiry_ns"] = (second + 1) * S
    assert 600 <= len(ledger.entries) < 2000


def test_a_long_lived_frame_outlasts_those_after_it():
    ids = Renumbering()
    lasting = frames(0, 1, lifetime_ns=2**63 - 1)
    lasting["id"] = 77
    link = np.zeros(1, LINK)
    link["frame"] = ids.assign(lasting, 0)["id"]
    for second in range(100):
        ids.assign(frames(np.full(100, second * S), 1), second * S)
    assert ids.restore(link)["frame"].tolist() == [77]
