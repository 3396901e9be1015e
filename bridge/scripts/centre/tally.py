"""Counts a script's calls, and finds the lines of it that were answered from the truth."""

import os
import sys
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from types import CodeType, FrameType
from typing import Any

from bridge.clock import to_seconds
from bridge.scripts.centre.classes import Way, way_of

_OURS = str(Path(__file__).parents[2]) + os.sep

Site = tuple[str, int, str]
"""A file, a line and a function."""

UNHEARD = "vehicle not heard"
UNREPORTED = "not in the last report"
UNREPORTABLE = "no report holds it"
TRUSTED = "script.truth"


def is_ours(file: str) -> bool:
    return file.startswith(_OURS)


def call_site() -> Site:
    """The innermost line outside the bridge."""
    frame = sys._getframe(1)
    while frame.f_back and is_ours(frame.f_code.co_filename):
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
    def __init__(self) -> None:
        self.calls: Counter[str] = Counter()
        self.ages_ns: Counter[int] = Counter()  # of the reports that answers came from
        self.subscriber: Site | None = None  # while a subscription is being answered
        self._truths: Counter[tuple[Site, str, str]] = Counter()

    def truth(self, call: str, reason: str) -> None:
        self._truths[self.subscriber or call_site(), call, reason] += 1

    def summary(self, folder: Path) -> dict[str, Any]:
        """Files within `folder` are named relative to it."""
        calls: dict[str, dict[str, int]] = {way: {} for way in Way if way != Way.REFUSED}
        for call, count in self.calls.most_common():
            calls[str(way_of(call))][call] = count
        truth = [
            {
                "site": f"{_short(Path(file), folder)}:{line}",
                "function": function,
                "call": call,
                "reason": reason,
                "count": count,
            }
            for ((file, line, function), call, reason), count in self._truths.most_common()
        ]
        return {"calls": calls, "truth": truth, "age_s": self._ages()}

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


def _short(file: Path, folder: Path) -> str:
    homes = [home for home in (folder, *map(Path, sys.path)) if file.is_relative_to(home)]
    return min((file.relative_to(home).as_posix() for home in homes), key=len, default=str(file))
