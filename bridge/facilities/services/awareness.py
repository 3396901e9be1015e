"""When a vehicle sends a CAM (EN 302 637-2, 6.1.3). Its MCMs follow the same triggers."""

import numpy as np

from bridge.clock import MILLISECOND, SECOND
from bridge.facilities.frames import emit
from messages import sizes
from messages.kinds import Kind
from netsim_adapters.arrays.kernels import kernel
from netsim_adapters.interface import Rows

CHECK_NS = 100 * MILLISECOND  # T_CheckCamGen, and T_GenCamMin
MAX_INTERVAL_NS = SECOND  # T_GenCamMax
_TIMED_REPEATS = 3  # N_GenCam
_LOW_FREQUENCY_NS = 500 * MILLISECOND
_CERTIFICATE_NS = SECOND

_HEADERS = sizes.LINK_LAYER + sizes.SINGLE_HOP
_CAM, _MCM = int(Kind.CAM), int(Kind.MCM)


def cam_period_ns(rate: float | None) -> int:
    """Between two checks, under `messages.cam_rate`."""
    return round(SECOND / rate) if rate else CHECK_NS


@kernel()
def has_changed(last: np.void, x: float, y: float, speed: float, heading: float) -> bool:
    """By more than 4 m, 0.5 m/s or 4°: the thresholds of CAMs and of a CPM's objects alike."""
    turned = abs(heading - last["heading"])
    return bool(
        (x - last["x"]) ** 2 + (y - last["y"]) ** 2 > 16.0
        or abs(speed - last["speed"]) > 0.5
        or min(turned, 360.0 - turned) > 4.0
    )


@kernel()
def _is_due(row: np.void, trigger: np.void, now_ns: int, forced: bool) -> bool:
    """Make the check at `trigger["check_ns"]`, and note the message if one is due."""
    time_ns = trigger["check_ns"]
    elapsed = time_ns - trigger["sent_ns"]
    if not row["on_air"] or elapsed < min(max(row["min_interval_ns"], CHECK_NS), MAX_INTERVAL_NS):
        return False
    ahead = row["speed"] * (time_ns - now_ns) / SECOND
    x, y = row["x"] + row["east"] * ahead, row["y"] + row["north"] * ahead
    if (
        forced
        or elapsed > MAX_INTERVAL_NS
        or has_changed(trigger, x, y, row["speed"], row["heading"])
    ):
        trigger["interval_ns"], trigger["timed"] = min(elapsed, MAX_INTERVAL_NS), 0
    elif elapsed >= trigger["interval_ns"]:
        trigger["timed"] += 1
        if trigger["timed"] >= _TIMED_REPEATS:
            trigger["interval_ns"] = MAX_INTERVAL_NS
    else:
        return False
    trigger["sent_ns"], trigger["x"], trigger["y"] = time_ns, x, y
    trigger["speed"], trigger["heading"] = row["speed"], row["heading"]
    return True


@kernel()
def _is_allowed(row: np.void, trigger: np.void) -> bool:
    """As `_is_due`, at a fixed rate: only congestion control holds a message back."""
    if not row["on_air"] or trigger["check_ns"] - trigger["sent_ns"] < row["min_interval_ns"]:
        return False
    trigger["sent_ns"] = trigger["check_ns"]
    return True


@kernel()
def send_cams(
    rows: Rows,
    frames: Rows,
    contents: Rows,
    head: int,
    now_ns: int,
    end_ns: int,
    fixed_ns: int,
    fixed_size: int,
) -> int:
    """Write the CAMs of [now, end) from frame `head` on, and return the new head.

    `fixed_ns` is their period, or 0 for the triggers. `fixed_size` is 0 for that of the content.
    """
    for row in rows:
        trigger = row["cam"]
        while row["connected"] and not row["roadside"] and trigger["check_ns"] < end_ns:
            time_ns = trigger["check_ns"]
            if _is_allowed(row, trigger) if fixed_ns else _is_due(row, trigger, now_ns, False):
                size = _HEADERS + sizes.CAM + sizes.DIGEST
                low_frequency = time_ns - row["low_frequency_ns"] >= _LOW_FREQUENCY_NS
                if low_frequency:
                    row["low_frequency_ns"] = time_ns
                    size += sizes.CAM_LOW_FREQUENCY
                if time_ns - row["certificate_ns"] >= _CERTIFICATE_NS:
                    row["certificate_ns"] = time_ns
                    size += sizes.CERTIFICATE - sizes.DIGEST
                sent = emit(frames, contents, head, row, _CAM, fixed_size or size, time_ns, now_ns)
                sent["extra"] = low_frequency
                head += 1
            trigger["check_ns"] += fixed_ns or CHECK_NS
    return head


@kernel()
def send_mcms(rows: Rows, frames: Rows, contents: Rows, head: int, now_ns: int, end_ns: int) -> int:
    """As `send_cams`. A new automation state or intention is a trigger too."""
    for row in rows:
        trigger = row["mcm"]
        while row["sends_mcm"] and trigger["check_ns"] < end_ns:
            if _is_due(row, trigger, now_ns, row["mcm_changed"]):
                size = _HEADERS + sizes.MCM + sizes.DIGEST
                emit(frames, contents, head, row, _MCM, size, trigger["check_ns"], now_ns)
                row["mcm_changed"] = False
                head += 1
            trigger["check_ns"] += CHECK_NS
    return head
