"""The data behind the replay, packed small: a few bytes per road user and frame."""

import base64
import math
from typing import Any

import numpy as np
import polars as pl

from bridge.report.colourings import colourings
from bridge.report.page import Block
from bridge.report.roadmap import RoadMap, read_table
from bridge.report.style import BLUE, GREEN, INK, ORANGE, PINK, RED, SKY, shorten
from bridge.results import Run

MOST_SAMPLES = 600_000
RING_S = 15.0
"""How long an advice stays marked after it arrived, or after it was lost."""
RINGS = [("advice under way", INK), ("advice delivered", GREEN), ("advice lost", PINK)]
_MESSAGE_COLOURS = {"SPATEM": SKY, "MAPEM": BLUE, "DENM": RED, "IVIM": ORANGE}


def replay(
    run: Run, roads: RoadMap, trajectories: pl.DataFrame, advice: pl.DataFrame, sample: float
) -> list[Block]:
    if trajectories.is_empty():
        return []
    every = math.ceil(len(trajectories) / MOST_SAMPLES)
    times = trajectories["time"].unique().sort().gather_every(every)
    users = read_table(run, "stations").drop("x", "y")
    whole = _with_news(trajectories, advice).join(users, "station", "left", maintain_order="left")
    samples = whole.filter(pl.col("time").is_in(times.implode()))
    persons = (samples["kind"] == "person").fill_null(False)
    data = {
        "box": roads.box,
        "stretch": roads.stretch,
        "interval": sample * every,
        "times": times.cast(pl.Float64).round(2).to_list(),
        "starts": [*samples["time"].search_sorted(times), len(samples)],
        **_places(roads, samples),
        "persons": _packed(persons, "u1") if persons.any() else "",
        "colourings": [
            {"name": name, "key": key, "codes": _packed(codes, "u1")}
            for name, key, codes in colourings(samples)
        ],
        "advice": _packed(rings(samples, advice), "u1") if len(advice) else "",
        "rings": RINGS if len(advice) else [],
        "messages": _messages(roads, samples),
        "signals": _signals(run, roads),
        "lanes": _rounded(roads.lanes.select("x", "y", "width")),
        "buildings": _rounded(roads.buildings.select("x", "y")),
        "rsus": [(x, y, shorten(name, 24)) for x, y, name in roads.rsus["x", "y", "name"].rows()],
    }
    sentences = {
        "A dot is a vehicle.": True,
        "A small square is a person.": persons.any(),
        "A triangle is an RSU.": len(roads.rsus),
        "A stroke at a stop line is a signal's light.": data["signals"],
        "A line leads from a sender to whoever has just received its message.": data["messages"],
        f"A ring shows the latest advice: for {RING_S:g} s after it arrived, or from its sending "
        "if it never does.": len(advice),
        f"Drag to move the map.{roads.note}": True,
    }
    return [
        Block("replay", " ".join(s for s, applies in sentences.items() if applies), content=data)
    ]


def _with_news(trajectories: pl.DataFrame, advice: pl.DataFrame) -> pl.DataFrame:
    """In time order, with `informed`: when a service's message or an advice last arrived."""
    samples = trajectories.with_columns(
        pl.col("time").cast(pl.Float64), pl.col("station").cast(pl.Int64)
    ).sort("time", maintain_order=True)
    if "heard" not in samples.columns:  # a folder of an earlier version
        samples = samples.with_columns(
            heard=pl.lit(None, pl.String), heard_from=pl.lit(None, pl.Int64)
        )
    arrivals = advice.select(
        station=pl.col("target").cast(pl.Int64), advised=pl.col("received").cast(pl.Float64)
    )
    samples = _latest(samples, arrivals.drop_nulls(), "advised")
    heard = pl.when(pl.col("heard").is_not_null()).then("time").forward_fill().over("station")
    return samples.with_columns(informed=pl.max_horizontal(heard, "advised"))


def _latest(samples: pl.DataFrame, events: pl.DataFrame, time: str) -> pl.DataFrame:
    return samples.join_asof(
        events.sort(time), left_on="time", right_on=time, by="station", check_sortedness=False
    )


def rings(samples: pl.DataFrame, advice: pl.DataFrame) -> pl.Series:
    """For samples in time order, the place in RINGS from 1 of the latest advice, or 0."""
    sent = advice.filter(pl.col("sent").is_not_null()).select(
        pl.col("target").cast(pl.Int64).alias("station"),
        pl.col("sent", "received", "expired").cast(pl.Float64),
        "lost",
    )
    time, received = pl.col("time"), pl.col("received")
    ring = (
        pl.when(time >= received)
        .then(pl.when(time < received + RING_S).then(2))
        .when(pl.col("lost"))
        .then(pl.when(time < pl.max_horizontal("expired", pl.col("sent") + RING_S)).then(3))
        .when(pl.col("sent").is_not_null())
        .then(1)
    )
    latest = _latest(samples.select("station", "time"), sent, "sent")
    return latest.select(ring.fill_null(0)).to_series()


def _messages(roads: RoadMap, samples: pl.DataFrame) -> dict[str, Any] | None:
    """For each sample, the type that it heard, from 1, and where the sender is."""
    types = samples["heard"].drop_nulls().unique().sort().to_list()
    if not types:
        return None
    heard = samples.select("time", "heard", "x", "y", station="heard_from")
    for senders, keys in ((samples, ["time", "station"]), (roads.rsus, ["station"])):
        places = senders.select(*keys, to_x="x", to_y="y").cast({"station": pl.Int64})
        heard = heard.join(places, keys, "left", maintain_order="left").with_columns(
            x=pl.coalesce("to_x", "x"), y=pl.coalesce("to_y", "y")
        )
        heard = heard.drop("to_x", "to_y")
    codes = heard["heard"].replace_strict({t: i for i, t in enumerate(types, 1)}, default=0)
    key = [(f"{kind} received", _MESSAGE_COLOURS.get(kind, PINK)) for kind in types]
    return {"key": key, "codes": _packed(codes, "u1"), **_places(roads, heard)}


def _signals(run: Run, roads: RoadMap) -> list[dict[str, Any]]:
    """Each signal's changes, and for each link its index, its stop line and where it leads."""
    ends = roads.lanes.select("lane", x=pl.col("x").list.last(), y=pl.col("y").list.last())
    starts = roads.lanes.select(
        to_lane="lane", to_x=pl.col("x").list.first(), to_y=pl.col("y").list.first()
    )
    links = read_table(run, "signal_links").join(ends, "lane").join(starts, "to_lane")
    by_signal = links.sort("link", "lane", "to_lane").partition_by("signal", as_dict=True)
    return [
        {
            "links": _rounded(by_signal[name].select("link", "x", "y", "to_x", "to_y")),
            "times": changes["time"].round(2).to_list(),
            "states": changes["state"].to_list(),
        }
        for name, changes in read_table(run, "signals").group_by("signal", maintain_order=True)
        if name in by_signal
    ]


def _places(roads: RoadMap, points: pl.DataFrame) -> dict[str, str]:
    left, bottom, width, height = roads.box
    return {
        "x": _packed(((points["x"] - left) / width).clip(0, 1) * 65535, "<u2"),
        "y": _packed(((points["y"] - bottom) / height).clip(0, 1) * 65535, "<u2"),
    }


def _packed(values: pl.Series, kind: str) -> str:
    numbers = np.rint(values.cast(pl.Float64).to_numpy())
    return base64.b64encode(numbers.astype(kind).tobytes()).decode()


def _rounded(table: pl.DataFrame) -> list[list[Any]]:
    return [[np.round(cell, 1).tolist() for cell in row] for row in table.iter_rows()]
