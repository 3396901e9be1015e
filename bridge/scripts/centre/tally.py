"""Counts a script's calls, and finds the lines of it that were answered from the truth."""

import contextlib
import os
import sys
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from types import CodeType, FrameType
from typing import Any

from bridge.clock import to_seconds
from bridge.errors import warn
from bridge.scripts.centre.classes import Way, way_of
from bridge.traffic.dialect import traci

_OURS = tuple(
    f"{home}{os.sep}" for home in (Path(__file__).parents[2], Path(traci.__file__).parent)
)

_ON_THE_WAY = (*_OURS, contextlib.__file__)

Site = tuple[str, int, str]
"""A file, a line and a function."""

_NEGLIGIBLE = 0.01  # of all answers

UNHEARD = "vehicle not heard"
UNREPORTED = "not in the last report"
UNREPORTABLE = "no report holds it"
TRUE_TIMES = "SUMO's own travel times"
BY_TYPE = "reaches vehicles without a message"
TRUSTED = "script.truth"


def is_ours(file: str) -> bool:
    return file.startswith(_OURS)


def call_site() -> Site:
    """The innermost line outside the bridge."""
    frame = sys._getframe(1)
    while frame.f_back and frame.f_code.co_filename.startswith(_ON_THE_WAY):
        frame = frame.f_back
    return frame.f_code.co_filename, frame.f_lineno, frame.f_code.co_qualname


class Trust:
    """The functions and calls that `script.truth` names. It lasts through all episodes."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = frozenset(names)
        self.used: set[str] = set()
        self._verdicts: dict[CodeType, bool] = {}

    def covers(self, call: str) -> bool:
        """Whether this call is named, or is made within a named function."""
        if call in self.names:
            self.used.add(call)
            return True
        frame: FrameType | None = sys._getframe(1)
        while frame:
            code = frame.f_code
            if (verdict := self._verdicts.get(code)) is None:
                verdict = self._verdicts[code] = self._is_named(code)
            if verdict:
                return True
            if code.co_name == "simulationStep":  # a listener does not inherit it from the caller
                return False
            frame = frame.f_back
        return False

    def _is_named(self, code: CodeType) -> bool:
        module = Path(code.co_filename).stem
        forms = {code.co_name, code.co_qualname, f"{module}.{code.co_qualname}"}
        named = set() if is_ours(code.co_filename) else forms & self.names
        self.used |= named
        return bool(named)


class Tally:
    def __init__(self, folder: Path) -> None:
        """Files within `folder` are named relative to it."""
        self._folder = folder
        self.calls: Counter[str] = Counter()
        self.ages_ns: Counter[int] = Counter()  # of the reports that answers came from
        self.subscriber: Site | None = None  # while a subscription is being answered
        self._truths: Counter[tuple[Site, str, str]] = Counter()

    def truth(self, call: str, reason: str) -> None:
        self._truths[self.subscriber or call_site(), call, reason] += 1

    def place(self, site: Site) -> str:
        file, homes = Path(site[0]), (self._folder, *map(Path, sys.path))
        names = (file.relative_to(home).as_posix() for home in homes if file.is_relative_to(home))
        return f"{min(names, key=len, default=file)}:{site[1]}"

    def summary(self) -> dict[str, Any]:
        self._warn_of_leaks()
        calls: dict[str, dict[str, int]] = {way: {} for way in Way if way != Way.REFUSED}
        for call, count in self.calls.most_common():
            calls[str(way_of(call))][call] = count
        truth = [
            {
                "site": self.place(site),
                "function": site[2],
                "call": call,
                "reason": reason,
                "count": count,
            }
            for (site, call, reason), count in self._truths.most_common()
        ]
        return {"calls": calls, "truth": truth, "age_s": self._ages()}

    def _warn_of_leaks(self) -> None:
        """The first answer for a variable is always one, so a few do not count."""
        few = _NEGLIGIBLE * self.ages_ns.total()
        leaks = sorted(
            f"{call} at {self.place(site)} ({reason})"
            for (site, call, reason), count in self._truths.items()
            if reason in (TRUE_TIMES, BY_TYPE) or (reason != TRUSTED and count > max(few, 10))
        )
        if leaks:
            more = ", and more that the report lists" if leaks[3:] else ""
            warn(
                "The script may do better than it could, since these bypassed the radio: "
                f"{', '.join(leaks[:3])}{more}. If that is meant, name them in script.truth."
            )

    def _ages(self) -> dict[str, float] | None:
        if not (total := self.ages_ns.total()):
            return None
        seen = 0
        ages = sorted(self.ages_ns.items())
        return {
            "mean": to_seconds(sum(age * count for age, count in ages)) / total,
            "p95": to_seconds(next(age for age, n in ages if (seen := seen + n) >= 0.95 * total)),
            "max": to_seconds(ages[-1][0]),
            "current_share": self.ages_ns[0] / total,
        }
