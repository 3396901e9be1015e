"""The share of the benefit that is left over a grid of two impairments."""

from typing import NamedTuple

import numpy as np

from bridge.study.runs.values import describe, is_number, label
from bridge.study.statistics.curves import Curve
from bridge.study.statistics.evidence import Floats
from bridge.study.statistics.impairments import harshness
from bridge.study.statistics.intervals import mean_interval, ratio_interval, verdict


class Surface(NamedTuple):
    keys: tuple[str, str]
    levels: tuple[list[float], list[float]]
    reference: str
    """The mildest combination."""
    shares: Floats
    """A row per level of the second key."""
    verdicts: list[list[str]]
    """Against half of the reference's benefit: `higher`, `lower` or `unclear`."""


def surface_of(curves: list[Curve]) -> Surface | None:
    """Of a series' curves, if they differ in one more impairment and in nothing else."""
    axis = curves[0].axis
    varied = [key for key in curves[0].held if len({label(c.held[key]) for c in curves}) > 1]
    if axis is None or len(varied) != 1 or not harshness(other := varied[0]):
        return None
    if not all(is_number(curve.held[other]) for curve in curves):
        return None
    rows = sorted(curves, key=lambda curve: curve.held[other] * harshness(other))
    point = rows[0].breaking
    if point is None or point.outcome not in ("breaks", "holds"):
        return None
    # Levels that refinement added to only some curves would leave holes.
    levels = [level for level in rows[0].levels if all(level in row.levels for row in rows)]
    whole = rows[0].benefits[:, 0]
    grid = [[row.benefits[:, row.levels.index(level)] for level in levels] for row in rows]
    verdicts = [[verdict(mean_interval(cell - whole / 2)) for cell in row] for row in grid]
    return Surface(
        (axis, other),
        (levels, [row.held[other] for row in rows]),
        describe({axis: levels[0], other: rows[0].held[other]}),
        np.array([[ratio_interval(cell, whole).value for cell in row] for row in grid]),
        [[each if each in ("higher", "lower") else "unclear" for each in row] for row in verdicts],
    )
