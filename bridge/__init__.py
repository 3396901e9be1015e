"""v2x-bridge: traffic-management services on SUMO, over a simulated V2X network.

Only the names below and `bridge.testing` are public. They load on first use, so that the command
line starts fast.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from bridge.api.app import Parameters, Process
    from bridge.api.fleet import Fleet, FleetApp
    from bridge.api.fleet_port import Neighbours
    from bridge.api.objects import Objects, RoadUser
    from bridge.api.observer import Observer
    from bridge.api.person import PersonApp
    from bridge.api.port import Detector, Ego, Received
    from bridge.api.road import Lane, Map, Road
    from bridge.api.roadside import CentreApp, RoadsideApp
    from bridge.api.signals import Light, Signal
    from bridge.api.vehicle import VehicleApp
    from bridge.errors import InputError, RunError
    from bridge.report import write_report
    from bridge.results import Run, load
    from bridge.runtime import Simulation
    from bridge.scripts.running import run
    from bridge.study.statistics.analysis import Analysis, analyse
    from bridge.study.stressing import stress
    from bridge.study.sweeping import sweep

_HOMES = {
    "bridge.api.app": ("Parameters", "Process"),
    "bridge.api.fleet": ("Fleet", "FleetApp"),
    "bridge.api.fleet_port": ("Neighbours",),
    "bridge.api.objects": ("Objects", "RoadUser"),
    "bridge.api.observer": ("Observer",),
    "bridge.api.person": ("PersonApp",),
    "bridge.api.port": ("Detector", "Ego", "Received"),
    "bridge.api.road": ("Lane", "Map", "Road"),
    "bridge.api.roadside": ("CentreApp", "RoadsideApp"),
    "bridge.api.signals": ("Light", "Signal"),
    "bridge.api.vehicle": ("VehicleApp",),
    "bridge.errors": ("InputError", "RunError"),
    "bridge.report": ("write_report",),
    "bridge.results": ("Run", "load"),
    "bridge.runtime": ("Simulation",),
    "bridge.scripts.running": ("run",),
    "bridge.study.statistics.analysis": ("Analysis", "analyse"),
    "bridge.study.stressing": ("stress",),
    "bridge.study.sweeping": ("sweep",),
}

__all__ = [
    "Analysis",
    "CentreApp",
    "Detector",
    "Ego",
    "Fleet",
    "FleetApp",
    "InputError",
    "Lane",
    "Light",
    "Map",
    "Neighbours",
    "Objects",
    "Observer",
    "Parameters",
    "PersonApp",
    "Process",
    "Received",
    "Road",
    "RoadUser",
    "RoadsideApp",
    "Run",
    "RunError",
    "Signal",
    "Simulation",
    "VehicleApp",
    "analyse",
    "load",
    "run",
    "stress",
    "sweep",
    "write_report",
]


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(module), name)
    raise AttributeError(f"module 'bridge' has no attribute '{name}'")


def __dir__() -> list[str]:
    return __all__
