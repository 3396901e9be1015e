"""How the bridge ends a script from within one of its calls."""

import os
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, NoReturn

from bridge.config import Scenario
from bridge.errors import InputError, RunError
from bridge.scripts.centre.tally import call_site

if TYPE_CHECKING:
    from bridge.scripts.standin.episode import Episode, Progress


class Stop(BaseException):
    """It passes a script's `except Exception`. After a bare `except`, the next step raises it."""


class Starter(ABC):
    """Whoever is asked when a script starts SUMO."""

    gui = False
    progress: "Progress | None" = None

    def __init__(self, scenario: Scenario) -> None:
        assert scenario.script
        self._scenario, self.script, self.seed = scenario, scenario.script, scenario.seed
        self._open: list[Episode] = []
        self.stopped = False
        self.failure: BaseException | None = None
        self._process = os.getpid()

    @abstractmethod
    def start(self, arguments: Sequence[str]) -> "Episode": ...

    @abstractmethod
    def close(self, episode: "Episode") -> None: ...

    @property
    def is_idle(self) -> bool:
        """Whether libsumo is free."""
        return not any(episode.in_this_process for episode in self._open)

    def now(self) -> float | None:
        """The clock of the simulation under way."""
        return self._open[-1].now if self._open else None

    def stop(self, failure: BaseException | None = None) -> NoReturn:
        self.stopped, self.failure = True, self.failure or failure
        raise Stop from None

    def never_started(self) -> InputError:
        return InputError(
            f"{self.script.file} ended without starting SUMO. It should call traci.start in its "
            "own process. Check its arguments, which follow `--`."
        )

    @contextmanager
    def stopping(self) -> Iterator[None]:
        """Within it, the bridge's errors are not the script's to catch."""
        if os.getpid() != self._process:
            raise RunError(
                "{}:{}: traci is used in a child process. Run one simulation at a time in the "
                "script, and let `v2xbridge sweep` run many.".format(*call_site())
            )
        if self.failure:
            raise Stop
        try:
            yield
        except (InputError, RunError) as error:
            file, line, _ = call_site()
            text = str(error)
            self.stop(type(error)(text if text.startswith(file) else f"{file}:{line}: {text}"))
        except Exception as error:
            self.stop(error)
