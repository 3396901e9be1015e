"""Apps that run in a vehicle."""

from collections.abc import Iterable, Mapping, Sequence

import simpy

from bridge.api import arguments as rules
from bridge.api.app import RECEIVED_HINT, MovingApp, Process
from bridge.api.arguments import check, check_command, check_type, lasting, names_in
from bridge.api.port import Port, Received
from bridge.api.road import Road
from messages import Advice, Manoeuvre, Response, Sign

_SHORTEST_WAIT = 0.05
_IMPASSABLE = 1e7  # seconds
_TOP_ACCELERATION = 5.0  # more than any road vehicle's: a wait based on it is never too long


class Controls:
    """Commands to the app's own vehicle. They take effect at the end of the traffic step."""

    def __init__(self, port: Port) -> None:
        self._port = port

    def _command(self, name: str, *arguments: object) -> None:
        check_command(name, arguments)
        self._port.command(name, *arguments)

    def hand_over(self, lead_time: float = 10.0) -> None:
        """Ask the driver to take over, with an MRM after `lead_time`. Only acts while automated."""
        self._command("hand_over", lasting(lead_time))

    def resume_automation(self) -> None:
        """Give control back to the automation. Does nothing if it has it."""
        self._command("resume_automation")

    def start_mrm(self) -> None:
        """Brake to a stop now. A driver who was asked to take over still does so."""
        self._command("start_mrm")

    def set_takeover_parameter(self, name: str, value: float | str) -> None:
        """Set a parameter of SUMO's ToC device, such as `responseTime` or `mrmKeepRight`."""
        self._command("set_takeover_parameter", name, str(value))

    def set_speed(self, speed: float | None) -> None:
        """Drive at this speed as far as is safe and allowed. None releases it."""
        if speed is not None:
            check("set_speed", "speed", speed, rules.NUMBER)
        self._port.command("set_speed", -1.0 if speed is None else max(speed, 0.0))

    def brake(self, deceleration: float) -> None:
        """Brake to a stop at this rate, at most its `emergencyDecel`, until `set_speed`."""
        self._command("brake", deceleration)

    def change_lane(self, lane: int, duration: float = 10.0) -> None:
        """Move to a lane when there is a gap, and stay there for `duration` from now."""
        self._command("change_lane", lane, lasting(duration))

    def open_gap(
        self,
        time_headway: float,
        space_headway: float = 0.0,
        duration: float = 5.0,
        change_rate: float = 0.5,
        max_deceleration: float = 1.0,
    ) -> None:
        """Fall back from the leader, and hold the gap for `duration` once it is reached."""
        arguments = time_headway, space_headway, lasting(duration), change_rate, max_deceleration
        self._command("open_gap", *arguments)

    def close_gap(self) -> None:
        self._command("close_gap")

    def stop_at(self, road: Road, position: float, lane: int, duration: float) -> None:
        """Stop on the road. Ignored, and counted as refused, if it is too late to brake.

        During an MRM, the vehicle drives on to this stop instead of braking where it is.
        """
        _check_place("stop_at", road, position, rules.NOT_NEGATIVE)
        edge = road.lanes_at(position)[0]
        along = min(position - road.start_of(edge.edge), edge.length)
        self._command("stop_at", edge.edge, along, lane, lasting(duration))

    def park_at(self, parking_area: str, duration: float) -> None:
        """Stop in one of SUMO's parking areas. Otherwise like `stop_at`."""
        self._command("park_at", parking_area, lasting(duration))

    def drive_on(self) -> None:
        """End the present stop, or give up the next one."""
        self._command("drive_on")

    def set_route(self, edges: Sequence[str]) -> None:
        """A new route, from the present edge on. Refused if SUMO cannot take it from here."""
        if not (route := names_in("set_route", "edges", edges)):
            raise ValueError("set_route: edges is empty. List them, from the present one on.")
        self._command("set_route", *route)

    def reroute(
        self, *, avoid: Iterable[str] = (), travel_times: Mapping[str, float] | None = None
    ) -> None:
        """Take the fastest route to its destination, by way of its stops.

        The search takes every edge for empty, but those whose `travel_times` are given, in
        seconds. It uses an edge to `avoid` only where there is no other way.
        """
        check_type("reroute", "travel_times", travel_times or {}, Mapping)
        avoided = dict.fromkeys(names_in("reroute", "avoid", avoid), _IMPASSABLE)
        for edge, seconds in {**(travel_times or {}), **avoided}.items():
            self._command("set_travel_time", edge, min(lasting(seconds), _IMPASSABLE))
        self._command("reroute")

    def set_vehicle_class(self, vehicle_class: str) -> None:
        """Use the lanes that are open to another of SUMO's vehicle classes."""
        self._command("set_vehicle_class", vehicle_class)

    def set_time_gap(self, seconds: float | None) -> None:
        """The gap that SUMO keeps for it (`tau`), also when others cut in. None: its type's."""
        if seconds is not None:
            check("set_time_gap", "seconds", seconds, rules.TIME_GAP)
        self._command("set_time_gap", -1.0 if seconds is None else seconds)

    def set_speed_mode(self, mode: int) -> None:
        """Which of SUMO's checks bind `set_speed`: its speed mode bits, 31 by default."""
        self._command("set_speed_mode", mode)

    def set_lane_change_mode(self, mode: int) -> None:
        """Which lane changes SUMO makes by itself: its mode bits, 1621 by default."""
        self._command("set_lane_change_mode", mode)

    def set_assertiveness(self, factor: float | None) -> None:
        """Change lanes into gaps of 1/`factor` times the safe one. None restores its own."""
        if factor is not None:
            check("set_assertiveness", "factor", factor, rules.POSITIVE)
        self._command("set_assertiveness", -1.0 if factor is None else factor)


class VehicleApp(MovingApp):
    """One instance runs in each vehicle of its groups, with or without a radio."""

    runs_on = "vehicle"

    def on_advice(self, message: Received[Advice]) -> None:
        """Advice for this vehicle: never twice, never expired, never after newer of its kind."""

    @property
    def vehicle_class(self) -> str:
        """SUMO's, such as `passenger` or `bus`, as the vehicle departed."""
        return self._v2x.identity.vehicle_class

    @property
    def vehicle(self) -> Controls:
        return Controls(self._v2x.port)

    def route(self) -> list[str]:
        """The edges still to drive, the present one first."""
        return self._v2x.port.route()

    def signs(self) -> list[Sign]:
        """What the message signs in view show."""
        return self._v2x.port.signs()

    def follow(self, advice: Advice) -> None:
        """Report that the vehicle acts on this advice."""
        check_type("follow", "advice", advice, Advice, hint=RECEIVED_HINT)
        self._v2x.port.respond(Response(advice=advice.id, status=Response.FOLLOWED))

    def decline(self, advice: Advice) -> None:
        check_type("decline", "advice", advice, Advice, hint=RECEIVED_HINT)
        self._v2x.port.respond(Response(advice=advice.id, status=Response.DECLINED))

    def announce(self, manoeuvre: int = Manoeuvre.KEEP_LANE, string_position: int = 0) -> None:
        """Set what the vehicle's MCMs say of its intention. A change is sent at the next check."""
        check("announce", "manoeuvre", manoeuvre, rules.MANOEUVRE)
        check("announce", "string_position", string_position, rules.BYTE)
        self._v2x.port.announce(manoeuvre, string_position)

    def reach(self, road: Road, position: float) -> simpy.Event:
        """An event for a process to yield: the vehicle is on the road, at or past the position."""
        _check_place("reach", road, position, rules.NUMBER)
        return self.env.process(_approach(self, road, position))


def _check_place(call: str, road: Road, position: float, rule: rules.Rule) -> None:
    check_type(call, "road", road, Road, hint="self.road(NAME) gives one of the [roads].")
    check(call, "position", position, rule)


def _approach(app: VehicleApp, road: Road, position: float) -> Process:
    while True:
        ego = app.ego
        here = road.position_of(ego)
        if here is None:
            yield app.env.timeout(0.5)
        elif here >= position:
            return
        else:
            fastest = (ego.speed**2 + 2 * _TOP_ACCELERATION * (position - here)) ** 0.5
            soonest = (fastest - ego.speed) / _TOP_ACCELERATION
            yield app.env.timeout(max(soonest - _SHORTEST_WAIT, _SHORTEST_WAIT))
