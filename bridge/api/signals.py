"""What a roadside app knows of a traffic light."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, groupby, islice
from typing import NamedTuple, Self

LIGHTS_AHEAD = 4  # for each link: enough to reach from one green to the end of the next
NO_END = 86_400.0  # the likely duration of a light of which no end is in sight

Limits = Sequence[tuple[float, float]]

_ALIKE = str.maketrans("sYO", "gyo")


class Light(NamedTuple):
    """What a link shows, and in how many seconds that ends."""

    letter: str  # r, u, g, G, y or o
    likely: float
    earliest: float = 0.0
    latest: float | None = None  # None if nothing bounds it


class _Fields(NamedTuple):
    state: str
    phase: int
    remaining: float  # of this phase; the likely time, unless the plan is fixed
    phases: tuple[tuple[float, str], ...]  # the programme's durations and states
    links: tuple[tuple[int, str, str], ...]  # index into a state, from lane, to lane


class Signal(_Fields):
    """A traffic light. A state has one of SUMO's letters, such as G, y or r, for each link.

    One that is made from these five fields, as in a test, runs its phases as a fixed plan.
    """

    _timing: tuple[float, Sequence[Sequence[Light]], Limits, bool] | None = None

    @property
    def elapsed(self) -> float:
        """The seconds since this phase began."""
        if self._timing:
            return self._timing[0]
        return max(self.phases[self.phase][0] - self.remaining, 0.0) if self.phases else 0.0

    @property
    def lights(self) -> Sequence[Sequence[Light]]:
        """For each link, the present light and up to three that follow."""
        if self._timing:
            return self._timing[1]
        coming = (self.remaining, self.state), *self.phases[self.phase + 1 :], *3 * self.phases
        ends = list(accumulate(duration for duration, _ in coming))
        return [
            [
                Light(letter, ends[last], ends[last], ends[last])
                if last < len(ends) - 1
                else Light(letter, NO_END - self.elapsed, ends[last])
                for letter, last in runs(column)
            ]
            for column in zip(*(plain(state) for _, state in coming), strict=False)
        ]

    @property
    def limits(self) -> Limits:
        """Each phase's `minDur` and `maxDur`, or else its duration twice.

        Empty if the controller does not run by its phases: NEMA, railways, lights that are set.
        """
        return self._timing[2] if self._timing else [(time, time) for time, _ in self.phases]

    @property
    def takes_calls(self) -> bool:
        """Whether `set_signal_calls` can move its greens: NEMA, unless all of them are fixed."""
        return self._timing[3] if self._timing else False

    def with_timing(
        self,
        elapsed: float,
        lights: Sequence[Sequence[Light]],
        limits: Limits = (),
        takes_calls: bool = False,
    ) -> Self:
        """A copy with these properties, as a controller that adapts would give."""
        timed = type(self)(*self)
        timed._timing = elapsed, lights, limits, takes_calls
        return timed


def plain(state: str) -> str:
    """With one letter for those of SUMO's that a SPATEM does not tell apart."""
    return state.translate(_ALIKE)


def runs(letters: Iterable[str]) -> list[tuple[str, int]]:
    """The first few lights that a link shows in a row of phases, each with its last phase."""
    grouped = groupby(enumerate(letters), key=lambda entry: entry[1])
    return [(letter, max(same)[0]) for letter, same in islice(grouped, LIGHTS_AHEAD)]
