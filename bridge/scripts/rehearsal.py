"""Runs a script up to its first step, to learn what it would simulate and which files it reads."""

import io
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, redirect_stdout
from pathlib import Path

from bridge.config import Scenario, input_files
from bridge.config.inputs import sumo_options
from bridge.config.sumocfg import is_output, locate
from bridge.config.sumoxml import is_file_name
from bridge.errors import RunError
from bridge.scripts.centre.tally import Trust
from bridge.scripts.files import FileWatch, is_installed
from bridge.scripts.standin.command_line import episode_of, parse
from bridge.scripts.standin.episode import Episode, Progress
from bridge.scripts.standin.program import execute
from bridge.scripts.standin.stopping import Starter


class _Standstill(Episode):
    def advance(self, until: float, progress: Progress | None) -> bool:
        return False


class Rehearsal(Starter):
    def __init__(self, scenario: Scenario, watch: FileWatch) -> None:
        super().__init__(scenario)
        self._watch = watch
        self._modules = set(sys.modules)
        self.episodes: list[Scenario] = []
        """Without their script, so that SUMO's outputs go to a scratch folder."""
        self.read: list[Path] = []
        self.outputs: set[Path] = set()

    def start(self, arguments: Sequence[str]) -> Episode:
        with self.stopping(), self._watch.paused():
            new = (sys.modules[name] for name in sys.modules.keys() - self._modules)
            sources = filter(None, (vars(module).get("__file__") for module in new if module))
            self.read += [Path(file) for file in sources if not is_installed(file)]
            episode = episode_of(self._scenario, parse(arguments), self.seed, self.is_idle)
            self.episodes.append(episode := episode.model_copy(update={"script": None}))
            self.read += input_files(episode)
            home = episode.sumo.config.parent if episode.sumo.config else Path.cwd()
            options = sumo_options(episode).items()
            self.outputs |= {
                locate(value, home)
                for name, value in options
                if is_output(name) and is_file_name(value)
            }
            self._open.append(_Standstill(episode, self.script, False, Trust(()), False, {}))
        return self._open[-1]

    def close(self, episode: Episode) -> None:
        with self._watch.paused():
            self._open.remove(episode)
            episode.abandon(RunError("rehearsed"))

    def close_all(self) -> None:
        for episode in list(self._open):
            self.close(episode)


@contextmanager
def rehearsed(scenario: Scenario) -> Iterator[tuple[Rehearsal, FileWatch]]:
    """Within it, the files that the script has generated exist. Afterwards all is as it was."""
    with FileWatch() as watch:
        rehearsal = Rehearsal(scenario, watch)
        try:
            with redirect_stdout(io.StringIO()), watch.watching():
                execute(rehearsal)
        except RunError:
            if rehearsal.failure or not rehearsal.stopped:  # else it only missed its results
                raise
        finally:
            rehearsal.close_all()
        if not rehearsal.episodes:
            raise rehearsal.never_started()
        yield rehearsal, watch
