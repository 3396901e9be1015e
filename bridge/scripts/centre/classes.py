"""Which way each of TraCI's calls goes. The first rule that fits decides."""

import re
from enum import StrEnum
from functools import cache


class Way(StrEnum):
    REPORT = "report"  # answered from the vehicles' reports
    COMMAND = "command"  # sent to a vehicle
    WIRED = "wired"  # read from a signal, a detector or the map
    WIRED_COMMAND = "wired_command"  # to a signal, a sign or the centre's own routing tables
    EXPERIMENTER = "experimenter"  # sets the experiment up, or watches it
    TRUTH = "truth"  # about vehicles, and no report could tell it
    SUBSCRIPTION = "subscription"  # each variable goes the way of its getter
    REFUSED = "refused"


REPORTED_EVENTS = (
    "Departed",
    "Arrived",
    "StartingTeleport",
    "EndingTeleport",
    "ParkingStartingVehicles",
    "ParkingEndingVehicles",
    "StopStartingVehicles",
    "StopEndingVehicles",
    "EmergencyStoppingVehicles",
)
_TOTALS = r"get(LastStep(?!Person).*|.*Emission|.*Consumption|WaitingTime|Traveltime)"
_EQUIPMENT = (
    "trafficlight|inductionloop|lanearea|multientryexit|busstop|parkingarea|chargingstation"
    "|overheadwire|variablespeedsign|rerouter|lane|edge|junction"
)
_CHANGES = "set|change|slowDown|reroute|resume|openGap|deactivate|dispatch|request|update"

_RULES = (
    (r"\w+\.(.*[sS]ubscri.*)", Way.SUBSCRIPTION),
    (r"\w+\.domainID", Way.EXPERIMENTER),
    (r"simulation\.(loadState|executeMove)", Way.REFUSED),
    (rf"simulation\.get({'|'.join(REPORTED_EVENTS)})(IDList|Number)", Way.REPORT),
    (r"simulation\.(find|convert|getDistance|getNetBoundary|getBusStop).*", Way.WIRED),
    (r"simulation\.getColli.*", Way.TRUTH),
    (r"simulation\.(get|set|clear|save|write|walking|step).*", Way.EXPERIMENTER),
    (r"vehicle\.(getIDCount|getTeleportingIDList)", Way.TRUTH),
    (r"vehicle\.(add|remove|moveTo|highlight).*", Way.EXPERIMENTER),
    (r"vehicle\.(getLoadedIDList|[gs]etColor|setPreviousSpeed)", Way.EXPERIMENTER),
    (r"vehicle\.get(FollowSpeed|SecureGap|StopSpeed)", Way.WIRED),  # formulas of their arguments
    (r"vehicle\.(get|is|could|wants).*", Way.REPORT),
    (rf"vehicle\.({_CHANGES}|insertStop|replaceStop).*", Way.COMMAND),
    (rf"(lane|edge)\.{_TOTALS}", Way.REPORT),
    (r"(lane|edge)\.getPendingVehicles", Way.TRUTH),
    (r"(meandata|routeprobe)\.(getAttribute|sample).*", Way.TRUTH),
    (rf"({_EQUIPMENT}|person|route|vehicletype|meandata|routeprobe)\.get.*", Way.WIRED),
    (rf"({_EQUIPMENT})\.(set|adapt|override|add|remove|swap|update).*", Way.WIRED_COMMAND),
    (r"person\.(add|append|move|remove|replace|reroute|set|split).*", Way.EXPERIMENTER),
    (r"(route|vehicletype|meandata|routeprobe)\.(add|remove|copy|set).*", Way.EXPERIMENTER),
    (r"(gui|poi|polygon|calibrator)\..*", Way.EXPERIMENTER),
)


@cache
def way_of(call: str) -> Way | None:
    """Of a call such as `vehicle.getSpeed`."""
    return next((way for pattern, way in _RULES if re.fullmatch(pattern, call)), None)
