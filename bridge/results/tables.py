"""The Parquet tables. They are written in parts, so memory stays flat and a crash loses little."""

import shutil
from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import polars as pl

_INT, _REAL, _TEXT, _FLAG = pl.Int64, pl.Float64, pl.String, pl.Boolean
_XY = {"x": _REAL, "y": _REAL}
_SHAPE = {"x": pl.List(_REAL), "y": pl.List(_REAL)}
ADVICE_STAGES = ("issued", "sent", "received", "acted", "acknowledged", "expired")

SCHEMAS: dict[str, dict[str, Any]] = {
    "stations": {"station": _INT}
    | dict.fromkeys(("name", "kind", "group", "type"), _TEXT)
    | {"connected": _FLAG, "joined": _REAL, "left": _REAL, **_XY},
    "trajectories": {"time": _REAL, "station": _INT, **_XY}
    | {"speed": _REAL, "heading": _REAL, "automation": _TEXT, "parked": _FLAG}
    | {"lane": _TEXT, "edge": _TEXT, "heard": _TEXT, "heard_from": _INT},
    "events": {"time": _REAL, "kind": _TEXT, "station": _INT, **_XY, "value": _REAL}
    | {"other": _INT},
    "advice": {"id": _INT, "app": _TEXT, "target": _INT, "kind": _TEXT}
    | dict.fromkeys(ADVICE_STAGES, _REAL)
    | {"transmissions": _INT, "fate": _TEXT, "lost_to": _TEXT, **_XY},
    "messages": {"message": _INT, "sent": _REAL, "time": _REAL, "type": _TEXT}
    | dict.fromkeys(("bytes", "sender", "receiver"), _INT)
    | {"distance": _REAL, "power_dbm": _REAL, "outcome": _TEXT},
    "delivery": {"type": _TEXT, "distance": _REAL, "links": _INT, "received": _INT},
    "latency": {"type": _TEXT, "from_ms": _REAL, "to_ms": _REAL, "count": _INT},
    "gaps": {"type": _TEXT, "from_ms": _REAL, "to_ms": _REAL, "count": _INT},
    "coverage": {**_XY, "links": _INT, "received": _INT},
    "channel": {"time": _REAL, "stations": _INT, "frames": _INT}
    | dict.fromkeys(("busy_ratio_mean", "busy_ratio_max", "age_ms_mean"), _REAL),
    "metrics": {"time": _REAL, "app": _TEXT, "station": _INT, "name": _TEXT, "value": _REAL}
    | {"summed": _FLAG},
    "encounters": {"begin": _REAL, "end": _REAL, "kind": _TEXT, "station": _INT, "other": _INT}
    | dict.fromkeys(("x", "y", "ttc", "ta", "conflicting_speed", "tit", "mttc", "ci"), _REAL)
    | dict.fromkeys(("pet", "psd", "drac", "crf", "pri"), _REAL),
    "time_loss": {"class": _TEXT, "trips": _INT}
    | dict.fromkeys(("travel_time", "time_loss", "distance", "entry_delay"), _REAL),
    "fundamental_diagram": {"road": _TEXT}
    | dict.fromkeys(("begin", "end", "from_m", "to_m"), _REAL)
    | dict.fromkeys(("flow_vph", "density_per_km", "speed_kmh"), _REAL),
    "lanes": {"lane": _TEXT, "edge": _TEXT, "internal": _FLAG}
    | {"width": _REAL, "length": _REAL, **_SHAPE},
    "roads": {"road": _TEXT, "lanes": _INT, "width": _REAL, **_SHAPE},
    "buildings": dict(_SHAPE),
    "signal_links": {"signal": _TEXT, "link": _INT, "lane": _TEXT, "to_lane": _TEXT},
    "signals": {"time": _REAL, "signal": _TEXT, "state": _TEXT},
}

_ROWS_PER_PART = 100_000


def files_of(folder: Path, name: str) -> list[Path]:
    """A table's file, or the parts that a killed run left."""
    whole = folder / f"{name}.parquet"
    return [whole] if whole.exists() else sorted((folder / "parts").glob(f"{name}-*.parquet"))


class Tables:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._rows: dict[str, list[tuple[Any, ...]]] = defaultdict(list)
        self._frames: dict[str, list[pl.DataFrame]] = defaultdict(list)
        self._waiting = self._parts = 0

    def add(self, name: str, *row: Any) -> None:
        self._rows[name].append(row)
        self._grown(1)

    def extend(self, name: str, columns: Mapping[str, Any]) -> None:
        self._frames[name].append(pl.DataFrame(dict(columns), schema=SCHEMAS[name]))
        self._grown(self._frames[name][-1].height)

    def flush(self) -> None:
        parts = self._folder / "parts"
        parts.mkdir(exist_ok=True)
        for name, schema in SCHEMAS.items():
            frames = self._frames.pop(name, [])
            if rows := self._rows.pop(name, None):
                frames.insert(0, pl.DataFrame(rows, schema=schema, orient="row"))
            if frames:
                with (parts / "writing").open("wb") as file:
                    pl.concat(frames, rechunk=True).write_parquet(file, compression="lz4")
                (parts / "writing").replace(parts / f"{name}-{self._parts:06}.parquet")
        self._waiting, self._parts = 0, self._parts + 1

    def merge(self) -> None:
        """Join each table's parts into one file."""
        self.flush()
        scratch = self._folder / "parts" / "merging"
        for name, schema in SCHEMAS.items():
            parts = files_of(self._folder, name)
            whole = pl.scan_parquet(parts, glob=False) if parts else pl.LazyFrame(schema=schema)
            whole.sink_parquet(scratch, row_group_size=_ROWS_PER_PART)
            scratch.replace(self._folder / f"{name}.parquet")
        shutil.rmtree(self._folder / "parts")

    def _grown(self, rows: int) -> None:
        self._waiting += rows
        if self._waiting >= _ROWS_PER_PART:
            self.flush()
