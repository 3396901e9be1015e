"""The ways in which a replay can colour its road users."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import polars as pl

from bridge.report.style import BLUE, GREY, INK, ORANGE, PINK, RED, SKY

FRESH_S = 5.0
_STANDING_KMH = 1.0
_STATES = {
    "manual": ("manual", GREY),
    "automated": ("automated", BLUE),
    "preparing": ("preparing a takeover", ORANGE),
    "mrm": ("minimum-risk manoeuvre", RED),
    "recovering": ("recovering", SKY),
}


class Colouring(NamedTuple):
    name: str
    key: list[tuple[str, str]]
    """A label and a colour for each code."""
    codes: pl.Series


def colourings(samples: pl.DataFrame) -> Iterator[Colouring]:
    """Those that tell some road users from others, the one that says most about this run first."""
    equipped = samples.get_column("connected", default=pl.repeat(True, len(samples), eager=True))
    equipped = equipped.fill_null(True)
    drivers = _drivers(samples)
    takeovers = bool((drivers.codes > 1).any())
    if takeovers:
        yield drivers
    if samples["informed"].is_not_null().any():
        yield _informed(samples, equipped)
    yield _speed(samples)
    if equipped.n_unique() > 1:
        yield Colouring("equipment", [("no radio", GREY), ("with a radio", BLUE)], equipped)
    if not takeovers and drivers.codes.n_unique() > 1:
        yield drivers._replace(key=drivers.key[:2])


def _drivers(samples: pl.DataFrame) -> Colouring:
    codes = {state: code for code, state in enumerate(_STATES)}
    states = samples["automation"].cast(pl.String).replace_strict(codes, default=0)
    return Colouring("who drives", list(_STATES.values()), states)


def _informed(samples: pl.DataFrame, equipped: pl.Series) -> Colouring:
    age = pl.col("time") - pl.col("informed")
    code = pl.when(age < FRESH_S).then(0).when(age.is_not_null()).then(1).when(equipped).then(2)
    key = [
        (f"informed in the last {FRESH_S:g} s", BLUE),
        ("informed earlier", SKY),
        ("not informed", ORANGE),
        ("no radio", GREY),
    ]
    codes = samples.select(code.otherwise(3)).to_series()
    return Colouring("information", key[: 3 if equipped.all() else 4], codes)


def _speed(samples: pl.DataFrame) -> Colouring:
    """Standing, and four bands of round width that reach about the top speed."""
    kmh = 3.6 * samples["speed"].to_numpy()
    width = 5 * max(1, round(np.quantile(kmh, 0.98) / 20))
    edges = [_STANDING_KMH, width, 2 * width, 3 * width]
    bands = [f"{low:g} to {high:g} km/h" for low, high in pairwise(edges)]
    labels = ["standing", *bands, f"{edges[-1]:g} km/h or more"]
    key = list(zip(labels, (INK, RED, ORANGE, SKY, BLUE), strict=True))
    codes = pl.Series(np.digitize(kmh, edges))
    if "parked" in samples.columns and samples["parked"].any():
        codes = codes.scatter(samples["parked"].arg_true(), len(key))
        key.append(("parked", PINK))
    return Colouring("speed", key, codes)
