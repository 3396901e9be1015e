"""Names the keys that other keys leave without effect.

A key counts as set if it differs from its default, so that a stored configuration warns alike.
"""

from collections.abc import Iterator

from pydantic import BaseModel

from bridge.config import transaid
from bridge.config.app_review import review_apps
from bridge.config.plugins import load_app
from bridge.config.schema import Scenario
from bridge.config.server import needs_server
from bridge.config.sumocfg import IGNORED, full_name
from bridge.config.vehicles import Demand
from bridge.errors import warn
from netsim_adapters.settings import ChannelSettings
from netsim_adapters.settings.honoured import BUILT_IN, tolerate

Unused = Iterator[tuple[str, str]]
"""Keys, each with the reason."""


def warn_of_unused(scenario: Scenario) -> None:
    for part in (_sumo, _vehicles, _sensing, _roadside, _apps, _channel, _radio):
        for key, reason in part(scenario):
            no_effect(key, reason)
    if scenario.demand:
        for key, reason in _demand(scenario, scenario.demand):
            no_effect(key, reason)
    if (model := scenario.channel.model) in BUILT_IN:  # any other says so when it starts
        tolerate(model, scenario.channel.ignored_by(model))
    review_apps(scenario)


def no_effect(key: str, reason: str) -> None:
    warn(f"{key} has no effect: {reason}.")


def _set(prefix: str, table: BaseModel, names: str, reason: str) -> Unused:
    fields = type(table).model_fields
    for name in names.split():
        if getattr(table, name) != fields[name].get_default(call_default_factory=True):
            yield f"{prefix}.{name}", reason


def _sumo(scenario: Scenario) -> Unused:
    sumo, plain = scenario.sumo, "nodes edges connections signals netconvert"
    if sumo.net:
        yield from _set("sumo", sumo, plain, "the network is sumo.net")
    elif not (sumo.nodes and sumo.edges):
        yield from _set("sumo", sumo, plain, "it needs both sumo.nodes and sumo.edges")
    for given, value in sumo.options.items():
        name, key = full_name(given), f"sumo.options.{given}"
        if name in IGNORED:
            yield key, "the bridge starts and steps SUMO itself"
        elif name == "end" and scenario.duration is not None:
            yield key, "duration sets the end"
        elif name in ("seed", "random") and value and scenario.seed not in (None, value):
            yield key, "the run has a seed of its own"
        elif name == "net-file" and (sumo.net or (sumo.nodes and sumo.edges)):
            yield key, "[sumo] names another network"


def _vehicles(scenario: Scenario) -> Unused:
    rules = {f"groups.{name}": group for name, group in scenario.groups.items()}
    if not scenario.messages.vam:
        yield from _set("messages", scenario.messages, "vam_interval", "messages.vam is false")
    for key, group in rules.items():
        if scenario.demand is None:
            yield from _set(key, group, "vtype takeover manual", "it is for a generated [demand]")
        elif group.vtype is None:
            yield from _set(key, group, "takeover manual", "the group has no vtype")
        elif group.takeover is None:
            yield from _set(key, group, "manual", "the group has no takeover")
        elif not group.automated:
            yield from _set(key, group, "takeover manual", "the group is not automated")


def _demand(scenario: Scenario, demand: Demand) -> Unused:
    flows = demand.flows.values()
    if all(flow.rate_vph is not None for flow in flows):
        yield from _set("demand", demand, "los road_type", "every flow has a rate_vph")
    elif all(flow.road_type or flow.rate_vph is not None for flow in flows):
        yield from _set("demand", demand, "road_type", "every flow has its own")
    if all(flow.shares is not None for flow in flows):
        yield from _set("demand", demand, "mix shares cav", "every flow has shares of its own")
    elif demand.shares:
        yield from _set("demand", demand, "mix", "demand.shares takes its place")
    for name, flow in demand.flows.items():
        key = f"demand.flows.{name}"
        if flow.rate_vph is not None:
            yield from _set(key, flow, "lanes road_type", "rate_vph takes its place")
        if flow.begin and flow.end is not None and flow.begin >= flow.end:
            yield key, "it ends before it begins"
        elif scenario.duration and flow.begin >= scenario.duration:
            yield key, "it begins after the run has ended"
    used = {*transaid.GROUPS, *(demand.shares or ()), *(g for f in flows for g in f.shares or ())}
    used |= {group.manual for group in scenario.groups.values()}
    for name, group in scenario.groups.items():
        if group.vtype is not None and name not in used:
            yield f"groups.{name}.vtype", "neither demand.shares nor a flow gives it a share"


def _sensing(scenario: Scenario) -> Unused:
    on_board = scenario.equipment.sensors or any(g.sensors for g in scenario.groups.values())
    cameras = any(rsu.camera for rsu in scenario.rsus.values())
    if not on_board:
        names = "range field_of_view" + " position_noise speed_noise occlusion" * (not cameras)
        reason = "no vehicle has sensors. Set equipment.sensors, or a group's sensors"
        yield from _set("sensors", scenario.sensors, names, reason)
    # A variant may turn off what the scenario has tuned for the others.
    silenced = not scenario.messages.cpm and scenario.variant == "managed"
    if silenced or not (on_board or cameras):
        yield from _set("messages", scenario.messages, "region_interval", "nobody sends CPMs")


def _roadside(scenario: Scenario) -> Unused:
    wired = {sign for rsu in scenario.rsus.values() for sign in rsu.signs}
    for name in sorted(scenario.signs.keys() - wired):
        yield f"signs.{name}", "it is wired to no RSU. List it in rsus.NAME.signs"
    for name, rsu in scenario.rsus.items():
        if rsu.camera and rsu.camera.field_of_view == 360:
            yield from _set(f"rsus.{name}.camera", rsu.camera, "direction", "it sees all round")


def _apps(scenario: Scenario) -> Unused:
    for name, entry in scenario.apps.items():
        key, runs_on = f"apps.{name}", load_app(entry.use).runs_on
        if runs_on != "centre":
            yield from _set(key, entry, "backhaul", "only a CentreApp has one")
        if entry.remote.address is None:
            apart = scenario.transport == "zmq" and runs_on in ("rsu", "centre")
            names = "keys" if apart else "keys timeout"
            yield from _set(f"{key}.remote", entry.remote, names, "it has no remote.address")


def injects_loss(channel: ChannelSettings) -> bool:
    by_direction = channel.loss_by_direction.model_dump()
    return any([channel.loss, *channel.loss_by_type.values(), *by_direction.values()])


def _channel(scenario: Scenario) -> Unused:
    channel = scenario.channel
    by_direction = channel.loss_by_direction.model_dump()
    if not injects_loss(channel):
        yield from _set("channel", channel, "burst", "no loss is injected")
    if not (scenario.rsus or needs_server(scenario)):
        for direction in ("v2i", "i2v", "i2i"):
            if by_direction[direction]:
                yield f"channel.loss_by_direction.{direction}", "there is no RSU"
    for kind in ("cam", "cpm"):
        if not getattr(scenario.messages, kind) and not scenario.apps:
            for given in channel.loss_by_type:
                if given.lower() == kind:
                    yield f"channel.loss_by_type.{given}", f"messages.{kind} is false"


def _radio(scenario: Scenario) -> Unused:
    channel = scenario.channel
    law, one_slope = channel.path_loss, channel.path_loss.startswith("tr37885")
    if not scenario.messages.cam:
        yield from _set("messages", scenario.messages, "cam_rate cam_size", "messages.cam is false")
    for name, rsu in scenario.rsus.items():
        if not rsu.radio:
            yield from _set(f"rsus.{name}", rsu, "tx_power_dbm radios", "the RSU has no radio")
    for name, group in scenario.groups.items():
        key = f"groups.{name}"
        if not group.connected:
            yield from _set(
                key, group, "tx_power_dbm antenna_height radios", "the group has no radio"
            )
        elif one_slope and channel.vehicle_loss == "off":
            reason = f"{law} heeds heights only with a channel.vehicle_loss"
            yield from _set(key, group, "antenna_height", reason)
    if one_slope:
        walls = " wall_loss_db building_loss_db_per_m" * (law == "tr37885-urban")
        names = "environment_height free_space_floor" + walls
        yield from _changed(channel, names, f"channel.path_loss is {law}")
    if not channel.shadowing_db and channel.vehicle_loss != "tr37885":
        yield from _changed(channel, "shadowing_distance", "channel.shadowing_db is 0")
    if channel.scheduling == "dynamic":
        yield from _changed(channel, "keep_probability", "dynamic scheduling reserves nothing")
    if channel.stall_interval == 0:
        yield from _changed(channel, "stall_median stall_sigma", "channel.stall_interval is 0")
    if channel.dcc == "off":
        yield from _changed(channel, "dcc_queue_length", "channel.dcc is off")


def _changed(channel: ChannelSettings, names: str, reason: str) -> Unused:
    """As `_set`, where a profile may give the default."""
    return ((f"channel.{name}", reason) for name in names.split() if name in channel.changes())
