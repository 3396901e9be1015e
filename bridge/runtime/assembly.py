"""Puts a simulation together, so that whatever fails, all that was started is closed."""

from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

from bridge.config import Scenario
from bridge.facilities.stack import Facilities
from bridge.pcap.capture import Capture
from bridge.results.folder import PCAP
from bridge.results.recorder import Recorder
from bridge.runtime.commands import Commands, Signs
from bridge.runtime.deployment import Deployment
from bridge.runtime.loop import Loop
from bridge.runtime.opening import exchange_step_ns, open_traffic
from bridge.runtime.placement import ground_under
from bridge.runtime.stations import Stations
from bridge.runtime.world import World
from bridge.traffic.gui import Gui
from bridge.traffic.incidents import Incidents
from bridge.traffic.network import has_projection, read_map
from bridge.traffic.setup import Setup
from netsim_adapters.interface import NetworkSimulator, Surroundings


class Assembly(NamedTuple):
    world: World
    loop: Loop
    network: NetworkSimulator
    setup: Setup


def assemble(scenario: Scenario, folder: Path, gui: bool, cleanup: ExitStack) -> Assembly:
    road_map = read_map(scenario)
    deployment = Deployment(scenario, road_map, cleanup)  # its children start while SUMO loads
    opened = open_traffic(scenario, road_map, folder / "sumo", gui, cleanup)
    scenario, setup, traffic, instruments, places, buildings = opened
    step_ns = exchange_step_ns(scenario.exchange_step, traffic.step_ns)
    stations = Stations(scenario, setup.seed, traffic, places)
    stations.table.rows["z"] = ground_under(places.values(), road_map)
    facilities = Facilities(scenario, setup.seed, stations.table, step_ns, buildings)
    rsus = {name: station.id for name, station in stations.rsus.items()}
    network = deployment.network(Surroundings(setup.seed, buildings, rsus))
    recorder = Recorder(scenario, folder, road_map, traffic, stations, facilities)
    cleanup.callback(recorder.close)
    recorder.write_map(road_map, buildings)
    world = World(
        scenario=scenario,
        seed=setup.seed,
        map=road_map,
        traffic=traffic,
        instruments=instruments,
        signs=Signs(scenario, road_map),
        stations=stations,
        facilities=facilities,
        commands=Commands(traffic, Incidents(scenario.incidents, road_map, traffic)),
        recorder=recorder,
        deployment=deployment,
        now_ns=traffic.now_ns,
    )
    capture = None
    if scenario.output.pcap:
        projection = traffic.to_geo if has_projection(scenario) else None
        sources = stations.names, facilities.store, road_map, projection
        capture = Capture(folder / PCAP, scenario.output.pcap, *sources)
        cleanup.callback(capture.close)
    view = Gui(traffic) if gui else None
    if view:
        for name, (x, y) in places.items():
            view.add_rsu(name, x, y)
    return Assembly(world, Loop(world, network, step_ns, view, capture), network, setup)
