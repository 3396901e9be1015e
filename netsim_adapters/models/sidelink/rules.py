"""The settings as the kernel's constants."""

from typing import Any

import numpy as np

from netsim_adapters.arrays.keyed import stream_seed
from netsim_adapters.interface import Rows
from netsim_adapters.models.sidelink.emission import power_shares
from netsim_adapters.models.sidelink.formats import needs
from netsim_adapters.models.sidelink.state import BATCH, CORE, DRAWS, NONE

_BUSY_DBM = -94  # a subchannel is busy above it: TS 103 574
_BUSY_STEPS = (0.3, 0.65, 0.8)
# By traffic class, which stand for the priorities 2, 4, 5 and 7.
_OCCUPANCY_LIMITS = {
    "off": (1, 1, 1, 1),
    "etsi": ((1, 1, 0.02, 0.02), *[(1, 0.03, 0.006, 0.003)] * 2, (1, 0.02, 0.004, 0.002)),
    "sae": (0.08, 0.03, 0.015, 0.015),
}
_CHECK_AHEAD = {15: 3, 30: 5, 60: 9}  # slots, by subcarrier spacing: TS 38.214 table 8.1.4-2


def core_for(keys: Any, seed: int) -> Rows:
    def over_noise(dbm: float) -> float:
        return 10 ** ((dbm - keys.noise_dbm) / 10)

    lte, khz = keys.model == "lte-v2x", keys.subcarrier_khz or 15
    per_ms = khz // 15
    fields = {
        "seed": stream_seed(seed, "sidelink"),
        "lte": lte,
        "slot_ns": 1_000_000 // per_ms,
        "horizon_slots": 100 * per_ms,
        "ring": 100 * per_ms + 2 * BATCH,
        "subchannels": keys.subchannels,
        "aligned": keys.aligned,
        "budget": round(keys.delay_budget * 1000 * per_ms),
        "copies": keys.transmissions,
        "span": 15 if lte else 31,
        "reservations": 0 if keys.scheduling == "dynamic" else 2 if lte else 4,
        "only_regular": keys.scheduling == "mixed",
        "check_ahead": _CHECK_AHEAD[khz] if keys.reevaluation else 0,
        "queue_length": keys.queue_length,
        "keep": keys.keep_probability,
        "share": keys.candidate_share or 0.2,
        "unit_dbm": keys.noise_dbm,
        "horizon": keys.horizon,
        "sensitivity": over_noise(keys.sensitivity_dbm),
        "rsrp": over_noise(keys.rsrp_threshold_dbm),
        "busy": over_noise(_BUSY_DBM),
        "busy_steps": _BUSY_STEPS,
        "limits": _OCCUPANCY_LIMITS[keys.occupancy_limit],
        "shares": power_shares(keys),
        "needs": np.resize(needs(keys.block_errors, stream_seed(seed, "errors")), DRAWS + 16),
        "calendar": NONE,
        "free": NONE,
        "slot": NONE,
    }
    core = np.zeros(1, CORE)
    for name, value in fields.items():
        core[name] = value
    return core
