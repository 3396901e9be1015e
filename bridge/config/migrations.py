"""Keeps the meaning of scenarios that were built on a built-in one as release 0.1.0 had it."""

from collections.abc import Callable
from pathlib import Path

from bridge.config.layers import Layer, merge, tables
from bridge.config.plugins import installed_scenarios
from bridge.errors import warn

_PLACING = ("begin", "end", "road", "incident_edge", "blocked_lane")
_INPUTS = ("config", "net", "nodes", "edges", "routes")


def migrate(layer: Layer, read: Callable[[Path], Layer]) -> Layer:
    """The wreck of `intersection-incident` was a closed lane, which the centre's keys placed.

    It is a vehicle now, which they cannot move. So whoever moves it that way keeps the lane.
    """
    params = tables(layer, "apps").get("centre", {}).get("params")
    if not isinstance(params, dict) or params.get("wreck") != "vehicle":
        return layer
    built_in, sumo = read(installed_scenarios()["intersection-incident"]), layer.get("sumo")
    if tables(layer, "incidents") != built_in["incidents"] or not isinstance(sumo, dict):
        return layer
    moved = [f"apps.centre.params.{key}" for key in _PLACING if key in params]
    moved += [f"sumo.{key}" for key in _INPUTS if sumo.get(key) != built_in["sumo"].get(key)]
    if not moved:
        return layer
    warn(
        f"With {moved[0]} set, the wreck is a closed lane, which drivers know of from afar. "
        "For a stopped vehicle, place it under [incidents.wreck] too."
    )
    routes = [file for file in sumo.get("routes", []) if file not in built_in["sumo"]["routes"]]
    lane = {"apps": {"centre": {"params": {"wreck": "lane"}}}, "sumo": {"routes": routes}}
    return merge(layer, lane) | {"incidents": {}}
