"""What TraCI does not tell of signals: switches of programme (WAUTs), and NEMA's clearances."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from bridge.config.sumoxml import open_xml
from bridge.traffic.signals.programme import milliseconds
from bridge.traffic.signals.reading import Reading

_KEPT_WHOLE = ("phase", "wautSwitch")  # until their parent has been read


class Timetable(NamedTuple):
    switches: list[tuple[int, str]]  # the time and the programme
    period: int
    procedure: str

    def holds_until(self, reading: Reading, now: int) -> float:
        """The time from which the present programme no longer says what is shown."""
        switches = self.switches
        if self.period:
            last = [(now - 1 - (now - 1 - time) % self.period, to) for time, to in switches]
            switches = last + [(time + self.period, to) for time, to in last]
        until = min((time for time, _ in switches if time >= now), default=math.inf)
        past = [switch for switch in switches if switch[0] < now]
        if past and self.procedure in ("GSP", "Stretch"):
            if max(past)[1] != reading.programme.name:  # it waits for a good point to switch
                return now
            if self.procedure == "Stretch":  # which changes the durations of phases to come
                return min(until, reading.check + 1)
        return until


class SignalFiles:
    def __init__(self, network: Path, additional: Sequence[Path]) -> None:
        self._network, self._additional = network, additional

    @cached_property
    def timetables(self) -> dict[str, list[Timetable]]:
        """By signal."""
        wauts, found = {}, dict[str, list[Timetable]]()
        for element in _elements(self._additional, "WAUT", "wautJunction"):
            if element.tag == "WAUT":
                start = _time(element.get("refTime", "0"))
                switches = element.iter("wautSwitch")
                wauts[element.get("id")] = (
                    [(start + _time(s.attrib["time"]), s.attrib["to"]) for s in switches],
                    max(_time(element.get("period", "0")), 0),
                )
            elif waut := wauts.get(element.get("wautID")):
                timetable = Timetable(*waut, element.get("procedure", ""))
                found.setdefault(element.attrib["junctionID"], []).append(timetable)
        return found

    @cached_property
    def nema_phases(self) -> dict[tuple[str, str], list[dict[str, str]]]:
        """By signal and programme."""
        return {
            (logic.attrib["id"], logic.get("programID", "")): [
                dict(phase.attrib) for phase in logic.iter("phase")
            ]
            for logic in _elements([self._network, *self._additional], "tlLogic")
            if logic.get("type") == "NEMA"
        }


def _elements(paths: Sequence[Path], *tags: str) -> Iterator[ElementTree.Element]:
    for path in paths:
        with open_xml(path) as file:
            for _, element in ElementTree.iterparse(file):
                if element.tag in tags:
                    yield element
                elif element.tag == "include":
                    yield from _elements([path.parent / element.attrib["href"]], *tags)
                if element.tag not in _KEPT_WHOLE:
                    element.clear()


def _time(text: str) -> int:
    """Seconds, or SUMO's [days:]hours:minutes:seconds."""
    parts = zip(reversed(text.split(":")), (1, 60, 3600, 86_400), strict=False)
    return sum(milliseconds(part) * unit for part, unit in parts)
