"""When a pedestrian or a cyclist sends a VAM (ETSI TS 103 300-3)."""

from bridge.clock import SECOND
from bridge.facilities.frames import emit
from bridge.facilities.services.awareness import CHECK_NS, has_changed
from messages import sizes
from messages.kinds import Kind
from netsim_adapters.arrays.kernels import kernel
from netsim_adapters.interface import Rows

_LOW_FREQUENCY_NS = 2 * SECOND
_CERTIFICATE_NS = SECOND
_SIZE = sizes.LINK_LAYER + sizes.SINGLE_HOP + sizes.DIGEST + sizes.VAM
_VAM = int(Kind.VAM)


@kernel()
def send_vams(
    rows: Rows, frames: Rows, contents: Rows, head: int, now_ns: int, end_ns: int, longest_ns: int
) -> int:
    """As `send_cams`. `longest_ns` is T_GenVamMax."""
    for row in rows:
        last = row["vam"]
        while last["check_ns"] < end_ns:
            time_ns = last["check_ns"]
            last["check_ns"] += CHECK_NS
            elapsed, ahead = time_ns - last["sent_ns"], row["speed"] * (time_ns - now_ns) / SECOND
            x, y = row["x"] + row["east"] * ahead, row["y"] + row["north"] * ahead
            due = elapsed >= longest_ns or has_changed(last, x, y, row["speed"], row["heading"])
            if not (due and row["on_air"] and elapsed >= row["min_interval_ns"]):
                continue
            last["sent_ns"], last["x"], last["y"] = time_ns, x, y
            last["speed"], last["heading"] = row["speed"], row["heading"]
            size, low_frequency = _SIZE, time_ns - row["low_frequency_ns"] >= _LOW_FREQUENCY_NS
            if low_frequency:
                row["low_frequency_ns"] = time_ns
                size += sizes.VAM_LOW_FREQUENCY
            if time_ns - row["certificate_ns"] >= _CERTIFICATE_NS:
                row["certificate_ns"] = time_ns
                size += sizes.CERTIFICATE - sizes.DIGEST
            emit(frames, contents, head, row, _VAM, size, time_ns, now_ns)["extra"] = low_frequency
            head += 1
    return head
