"""Steps and results as the column tables of netsim.proto."""

from typing import Any, TypeVar

import numpy as np
from google.protobuf.message import DecodeError, Message
from numpy.typing import DTypeLike, NDArray

from messages import netsim_pb2 as pb
from netsim_adapters.interface import BODY, FRAME, LINK, STATION, Result, Rows, Step
from netsim_adapters.remote.errors import ProtocolError

VERSION = 1
MAX_STATION_ID = 2**24  # models index arrays by id
MAX_METRES = 1e9

_M = TypeVar("_M", bound=Message)


def _layout(row: np.dtype) -> dict[str, np.dtype]:
    return {name: row[name].newbyteorder("<") for name in row.names or ()}


_LAYOUTS = {row: _layout(row) for row in (STATION, FRAME, LINK, BODY)}


def parse(kind: type[_M], data: bytes) -> _M:
    try:
        return kind.FromString(data)
    except DecodeError:
        raise ProtocolError(f"{len(data)} bytes that are no {kind.__name__} message.") from None


def pack(values: NDArray[Any], dtype: DTypeLike) -> bytes:
    # `tobytes` alone copies a strided column several times more slowly.
    return np.ascontiguousarray(values, dtype).tobytes()


def unpack(data: bytes, dtype: DTypeLike, name: str, count: int | None = None) -> NDArray[Any]:
    """A read-only view of one column, which must have `count` rows if that is given."""
    width = np.dtype(dtype).itemsize
    if count is None:
        count = len(data) // width
    if len(data) != count * width:
        raise ProtocolError(f"column {name} has {len(data)} bytes, not {count} × {width}.")
    return np.frombuffer(data, dtype)


def write_rows(table: Message, rows: Rows, row: np.dtype) -> None:
    for name, dtype in _LAYOUTS[row].items():
        setattr(table, name, pack(rows[name], dtype))


def read_rows(table: Message, row: np.dtype) -> Rows:
    rows = None
    for name, dtype in _LAYOUTS[row].items():
        column = unpack(getattr(table, name), dtype, name, None if rows is None else len(rows))
        if rows is None:
            rows = np.zeros(len(column), row)
        rows[name] = column
    assert rows is not None
    return rows


def write_step(advance: pb.Advance, step: Step, earlier_ids: NDArray[np.int32]) -> None:
    advance.start_ns, advance.end_ns = step.start_ns, step.end_ns
    write_rows(advance.stations, step.stations, STATION)
    write_rows(advance.frames, step.frames, FRAME)
    if step.tx_power_dbm is not None:
        advance.tx_power_dbm = pack(step.tx_power_dbm, "<f8")
    if step.bodies is not None:
        write_rows(advance.bodies, step.bodies, BODY)
        advance.bodies.SetInParent()
    if advance.stations.id != pack(earlier_ids, "<i4"):
        ids = step.stations["id"]
        advance.added = pack(ids[~among(ids, earlier_ids)], "<i4")
        advance.removed = pack(earlier_ids[~among(earlier_ids, ids)], "<i4")


def write_result(report: pb.Report, result: Result, end_ns: int) -> None:
    report.end_ns = end_ns
    write_rows(report.links, result.links, LINK)
    if result.busy_ratio is not None:
        report.busy_ratio = pack(result.busy_ratio, "<f8")
    if result.min_interval_ns is not None:
        report.min_interval_ns = pack(result.min_interval_ns, "<i8")
    if result.power_dbm is not None:
        report.power_dbm = pack(result.power_dbm, "<f4")


def among(values: NDArray[Any], rising: NDArray[Any]) -> NDArray[np.bool_]:
    """`np.isin` for a sorted second argument, without its overhead on short arrays."""
    if not len(rising):
        return np.zeros(len(values), np.bool_)
    return rising.take(rising.searchsorted(values), mode="clip") == values


def within(values: NDArray[Any], lowest: float, highest: float) -> bool:
    """Whether all values lie in the closed range. NaN does not."""
    return not len(values) or bool(lowest <= values.min() and values.max() <= highest)
