"""A script's connection to SUMO, with TraCI's domains."""

import inspect
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from bridge.scripts.standin.command_line import words_of
from bridge.scripts.standin.stopping import Starter
from bridge.traffic.dialect import DOMAINS, Call, libsumo, traci

if TYPE_CHECKING:
    from bridge.scripts.standin.episode import Episode

_OF_THE_CONNECTION = {"step": "simulationStep", "load": "load", "close": "close"}
_OF_THE_CONNECTION |= {name: name for name in ("getVersion", "hasGUI", "getLabel", "setOrder")}


class Domain:
    """Such as `traci.vehicle`. Its functions can be kept from before the first `start`."""

    def __init__(self, name: str, connection: "Callable[[], Connection]") -> None:
        self._name, self._connect = name, connection

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        homes = DOMAINS[self._name], getattr(libsumo, self._name)
        original = getattr(homes[not hasattr(homes[0], name) and hasattr(homes[1], name)], name)
        if name.startswith("_") or not inspect.isroutine(original):
            return original
        connection, call = self._connect, f"{self._name}.{name}"
        own = _OF_THE_CONNECTION.get(name) if self._name == "simulation" else None

        def function(*args: Any, **keywords: Any) -> Any:
            if own:
                return getattr(connection(), own)(*args, **keywords)
            return connection().functions[call](*args, **keywords)

        function.__name__, function.__doc__ = name, original.__doc__
        setattr(self, name, function)
        return function

    def __dir__(self) -> list[str]:
        return dir(DOMAINS[self._name])


class _Functions(dict[str, Call]):
    def __init__(self, starter: Starter, episode: "Episode | None") -> None:
        self._starter, self._episode = starter, episode

    def __missing__(self, call: str) -> Call:
        if self._episode is None:
            raise traci.FatalTraCIError("Connection already closed.")
        with self._starter.stopping():
            self[call] = self._episode.function(call)
        return self[call]


class Connection(traci.connection.StepManager):
    """It has the methods of traci's, whose names it keeps."""

    def __init__(
        self,
        starter: Starter,
        arguments: Sequence[str],
        label: str | None,
        on_close: "Callable[[Connection], None]",
    ) -> None:
        super().__init__()
        self._starter, self._label, self._on_close = starter, label, on_close
        self._episode: Episode | None = None
        self.load(arguments)
        for name in DOMAINS:
            setattr(self, name, Domain(name, lambda: self))

    def load(self, args: Sequence[Any]) -> None:
        self._end_episode()
        self._episode = self._starter.start(words_of(args))
        self.functions = _Functions(self._starter, self._episode)

    def simulationStep(self, step: float = 0.0, *, time: float = 0.0) -> list[Any]:
        if self._episode is None:
            raise traci.FatalTraCIError("Connection already closed.")
        until = float(step or time)
        with self._starter.stopping():
            if not self._episode.advance(until, self._starter.progress):
                self._starter.stop()
        self.manageStepListeners(step or time)
        return []

    def close(self, wait: bool = True) -> None:
        for listener in list(self._stepListeners):
            self.removeStepListener(listener)
        self._end_episode()
        self._on_close(self)

    def getVersion(self) -> tuple[int, str]:
        return tuple(libsumo.getVersion())

    def getLabel(self) -> str | None:
        return self._label

    def hasGUI(self) -> bool:
        return self._starter.gui

    def setOrder(self, order: int) -> None:
        """It is the only client."""

    def _end_episode(self) -> None:
        episode, self._episode = self._episode, None
        self.functions = _Functions(self._starter, None)
        if episode:
            self._starter.close(episode)
