"""Loads a scenario into SUMO, and checks all that it names. A run and `check` both start here."""

import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple

from bridge.api.road import Map, Road
from bridge.clock import MILLISECOND, to_ns, to_seconds
from bridge.config import Scenario
from bridge.config.unused import warn_of_unused
from bridge.errors import InputError
from bridge.runtime.equipment import resolve_types
from bridge.runtime.hindsight import warn_of_open_ground, warn_once_loaded
from bridge.runtime.placement import place_rsus, single_rsus, warn_of_idle_rsus
from bridge.traffic.backend import Floats, Libsumo, Traci
from bridge.traffic.geography import Point
from bridge.traffic.incidents import check_incidents
from bridge.traffic.instruments import Instruments
from bridge.traffic.setup import Setup, prepare
from bridge.traffic.simulation import Traffic

_DEFAULT_EXCHANGE_NS = 100 * MILLISECOND


class Opened(NamedTuple):
    scenario: Scenario  # with single RSUs, and the members of type distributions
    setup: Setup
    traffic: Traffic
    instruments: Instruments
    places: dict[str, Point]
    buildings: list[Floats]


def open_traffic(
    scenario: Scenario, road_map: Map, folder: Path, gui: bool, cleanup: ExitStack
) -> Opened:
    _check_flows(scenario, road_map)
    check_incidents(scenario.incidents, road_map)
    warn_of_unused(scenario)
    setup = prepare(scenario, _plain_path(folder, cleanup))
    scenario = resolve_types(scenario, setup.files.values())
    over_socket = gui or scenario.sumo.backend == "traci"
    backend = Traci(setup.config, gui) if over_socket else Libsumo(setup.config)
    cleanup.callback(setup.copy_outputs)
    cleanup.callback(backend.close)
    traffic = Traffic(backend, setup)
    _check_warmup(scenario, traffic)
    warn_once_loaded(scenario, traffic)
    scenario = single_rsus(scenario, road_map, traffic)
    places = place_rsus(scenario, road_map)
    instruments = Instruments(scenario, traffic)
    warn_of_idle_rsus(scenario, road_map, places)
    buildings = traffic.buildings(scenario.sumo.building_types)
    if not buildings:
        warn_of_open_ground(scenario)
    return Opened(scenario, setup, traffic, instruments, places, buildings)


def exchange_step_ns(wanted: float | None, traffic_step_ns: int) -> int:
    """By default 0.1 s, or the nearest shorter length that divides the traffic step."""
    if wanted is None:
        parts = -(-traffic_step_ns // _DEFAULT_EXCHANGE_NS)
        while traffic_step_ns % parts:
            parts += 1
        return traffic_step_ns // parts
    if traffic_step_ns % to_ns(wanted):
        raise InputError(
            f"exchange_step = {wanted:g}: it should divide SUMO's step of "
            f"{to_seconds(traffic_step_ns):g} s. Use that length, or a whole fraction of it."
        )
    return to_ns(wanted)


@contextmanager
def blaming(source: object) -> Iterator[None]:
    """Put the scenario's file before the key that an error names."""
    try:
        yield
    except InputError as error:
        named = str(error).partition(": ")[0].endswith(str(source))
        raise InputError(str(error) if named else f"{source}: {error}") from None


def _check_flows(scenario: Scenario, road_map: Map) -> None:
    for name, flow in scenario.demand.flows.items() if scenario.demand else ():
        try:
            Road(name, flow.route, road_map)
        except InputError as error:
            reason = str(error).removeprefix(f"roads.{name}")
            raise InputError(f"demand.flows.{name}.route{reason}") from None


def _check_warmup(scenario: Scenario, traffic: Traffic) -> None:
    """Without a `duration`, only SUMO knows the end."""
    length_ns = None if traffic.end_ns is None else traffic.end_ns - traffic.now_ns
    if scenario.warmup and length_ns is not None and to_ns(scenario.warmup) >= length_ns:
        raise InputError(
            f"warmup = {scenario.warmup:g} leaves nothing of the {to_seconds(length_ns):g} s "
            "that the SUMO configuration runs. Shorten it, or set a longer duration."
        )


def _plain_path(folder: Path, cleanup: ExitStack) -> Path:
    """To SUMO a path with a comma is a list, with a colon a socket, and with a % URL-encoded."""
    if not set(str(folder).removeprefix(folder.drive)) & set(",:%"):
        return folder
    folder.mkdir(parents=True, exist_ok=True)
    link = Path(cleanup.enter_context(tempfile.TemporaryDirectory(prefix="v2xbridge-")), "sumo")
    try:
        link.symlink_to(folder, target_is_directory=True)
    except OSError:  # Windows keeps links for administrators
        raise InputError(
            f"SUMO cannot write to {folder}. Choose an --out without a comma, a colon or a %."
        ) from None
    return link
