"""The parts of a running simulation that apps reach, each through a port of its own."""

from dataclasses import dataclass

from bridge.api.road import Map
from bridge.config import Scenario
from bridge.facilities.stack import Facilities
from bridge.results.recorder import Recorder
from bridge.runtime.commands import Commands, Signs
from bridge.runtime.deployment import Deployment
from bridge.runtime.stations import Stations
from bridge.traffic.instruments import Instruments
from bridge.traffic.simulation import Traffic


@dataclass
class World:
    scenario: Scenario
    seed: int
    map: Map
    traffic: Traffic
    instruments: Instruments
    signs: Signs
    stations: Stations
    facilities: Facilities
    commands: Commands
    recorder: Recorder
    deployment: Deployment
    now_ns: int
