"""Keeps a result's received powers beside their links, while a layer adds or reorders links."""

from dataclasses import replace

import numpy as np

from netsim_adapters.arrays.kernels import kernel
from netsim_adapters.arrays.rows import joined, plain
from netsim_adapters.interface import LINK, Result, Rows

HEARD = np.dtype([*((name, LINK[name]) for name in LINK.names or ()), ("power_dbm", "f4")], True)
"""A link with its power. That takes up spare bytes, so a view turns one type into the other."""


def with_links(result: Result, links: Rows) -> Result:
    """The result and further links, whose power is not known."""
    if not len(links):
        return result
    power_dbm = result.power_dbm
    if power_dbm is not None:
        power_dbm = np.concatenate([power_dbm, np.full(len(links), np.nan, np.float32)])
    return replace(result, links=joined(result.links, links), power_dbm=power_dbm)


def heard(result: Result) -> Rows:
    """A copy of the links as `HEARD`."""
    rows = _copy(plain(result.links)).view(HEARD)
    rows["power_dbm"] = np.nan if result.power_dbm is None else result.power_dbm
    return rows


def with_heard(result: Result, rows: Rows) -> Result:
    """The result with these `HEARD` rows in place of its links."""
    power_dbm = None if result.power_dbm is None else rows["power_dbm"].copy()
    return replace(result, links=rows.view(LINK), power_dbm=power_dbm)


@kernel(nogil=True)
def _copy(links: Rows) -> Rows:
    """NumPy's own goes field by field, and is far slower."""
    copy = np.empty(len(links), LINK)
    for i in range(len(links)):
        copy[i] = links[i]
    return copy
