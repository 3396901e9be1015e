"""When reports leave, when the script gets its turn, and when its commands leave."""

from typing import NamedTuple

from bridge.clock import to_ns
from bridge.config import Scenario
from bridge.config.script import Script

_BACKHAUL = 0.02


class Timing(NamedTuple):
    instant: bool  # a message arrives within the call that sends it, or never
    backhaul_ns: int
    wait_ns: int  # from the end of a traffic step to the script's turn
    report_spread_ns: int  # reports leave within this long after a traffic step
    command_spread_ns: int
    steps_per_report: int


def backhaul_ns(scenario: Scenario, script: Script) -> int:
    usual = 0.0 if scenario.channel.model == "ideal" else _BACKHAUL
    return to_ns(usual if script.backhaul is None else script.backhaul)


def is_instant(scenario: Scenario, script: Script) -> bool:
    channel = scenario.channel
    delayed = channel.latency or channel.jitter or backhaul_ns(scenario, script)
    return channel.model == "ideal" and not (delayed or channel.radios)


def timing_of(scenario: Scenario, script: Script, traffic_ns: int, exchange_ns: int) -> Timing:
    """The first half of a traffic step is for the reports, and the second for the commands.

    Else a few milliseconds on the air would cost a whole traffic step, each way.
    """
    every = max(-(-to_ns(script.report_interval or 0) // traffic_ns), 1)
    if is_instant(scenario, script):
        return Timing(True, 0, 0, 0, 0, every)
    wait_ns = traffic_ns // exchange_ns // 2 * exchange_ns
    # SUMO moves during the last exchange step, so what arrives in it is too late for that move.
    rest_ns = max(traffic_ns - wait_ns - exchange_ns, exchange_ns)
    reports_ns = wait_ns * 4 // 5 or traffic_ns
    return Timing(False, backhaul_ns(scenario, script), wait_ns, reports_ns, rest_ns // 2, every)
