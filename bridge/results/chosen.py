"""The stations that a key such as `output.pcap` chooses by name."""

from collections.abc import Callable, Sequence
from fnmatch import fnmatchcase

import numpy as np

from bridge.errors import suggest, warn
from bridge.facilities.table import Ints


class Chosen:
    def __init__(
        self, key: str, patterns: Sequence[str], names: Callable[[], dict[int, str]]
    ) -> None:
        self._key, self._patterns, self._names = key, patterns, names
        self._met, self._chosen = np.zeros((2, 1024), np.bool_)
        self._seen: list[str] = []

    def meet(self, stations: Ints) -> dict[int, str]:
        """Call with those on the air in each step. Returns the chosen among the new ones."""
        if (missing := stations.max(initial=0) + 1 - len(self._met)) > 0:
            more = (0, missing + len(self._met))
            self._met, self._chosen = np.pad(self._met, more), np.pad(self._chosen, more)
        new = stations[~self._met[stations]].tolist()
        if not new:
            return {}
        names = self._names()
        self._seen += (names[station] for station in new)
        chosen = {s: names[s] for s in new if any(_matches(names[s], p) for p in self._patterns)}
        self._met[new] = self._chosen[list(chosen)] = True
        return chosen

    def among(self, stations: Ints) -> np.ndarray:
        """A mask."""
        return self._chosen[stations]

    def name_the_unused(self) -> None:
        for pattern in self._patterns:
            if not any(_matches(name, pattern) for name in self._seen):
                remedy = suggest(pattern, self._seen) if self._seen else "None had a radio."
                warn(f"{self._key}: no station with a radio was called '{pattern}'. {remedy}")


def _matches(name: str, pattern: str) -> bool:
    """SUMO's ids may have brackets, which a pattern would read as a set."""
    return name == pattern or fnmatchcase(name, pattern)
