"""All the episodes of one run of a script, and the folder that they go to."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from bridge.config import Scenario
from bridge.config.sumocfg import Options, is_true
from bridge.errors import InputError, RunError, warn
from bridge.results import Run, load
from bridge.results.folder import EPISODES, INCOMPLETE, SUMMARY, RunFolder
from bridge.scripts.centre.tally import Trust
from bridge.scripts.standin.command_line import episode_of, parse
from bridge.scripts.standin.episode import Episode, Progress
from bridge.scripts.standin.stopping import Starter
from netsim_adapters.arrays.keyed import stream_seed
from netsim_adapters.notices import collecting


class Session(Starter):
    def __init__(
        self,
        scenario: Scenario,
        out: str | Path | None,
        overwrite: bool,
        gui: bool,
        progress: Progress | None,
    ) -> None:
        super().__init__(scenario)
        self.gui, self.progress = gui, progress
        self._trust = Trust(self.script.truth)
        self._folder = RunFolder(out, scenario, overwrite)
        self._home = self._folder.path / EPISODES
        if self._home.exists():
            error = InputError(f"{self._home}: is in the way. Choose another folder with --out.")
            self._folder.abandon(error)
            raise error
        self._last: Episode | None = None
        self._count = 0
        self._seeds: dict[object, int] = {}

    def start(self, arguments: Sequence[str]) -> Episode:
        with self.stopping():
            options = parse(arguments)
            scenario = episode_of(self._scenario, options, self._seed(options), self.is_idle)
            number = self._count + 1
            stored = {
                "config": self._scenario.model_dump(mode="json"),
                "script": {"episode": number, "command": list(arguments)},
            }
            out = self._home / str(number)
            episode = Episode(scenario, self.script, out, self._trust, self.gui, stored)
        if not self._count:
            self._folder.started()
        self._count, self._last = number, episode
        self._open.append(episode)
        return episode

    def close(self, episode: Episode) -> None:
        if episode in self._open:
            with self.stopping():
                self._open.remove(episode)
                episode.finish()

    def finish(self, warnings: list[str]) -> Run:
        """The script is over. Its last episode becomes the run."""
        if self._last is None:
            raise self.never_started()
        while self._open:
            self._open.pop().finish()
        summary = self._last.finish().summary
        with collecting(warnings):
            if unused := sorted(self._trust.names - self._trust.used):
                warn(
                    f"script.truth: {', '.join(unused)} had no effect, since no function of that "
                    "name read or commanded vehicles. Check the spelling."
                )
            if self.stopped:
                warn("duration has ended the script within a step, so its later lines did not run.")
            if not self._last.steps:
                warn(f"The script took no step in its last episode. Any others are in {EPISODES}/.")
        summary["warnings"] = list(dict.fromkeys([*warnings, *summary["warnings"]]))
        self._promote(self._last)
        self._folder.complete(summary)
        return load(self._folder.path)

    def abandon(self, error: BaseException) -> None:
        for episode in self._open:
            episode.abandon(RunError(str(error) or "interrupted"))
        with suppress(OSError):
            if self._last:
                self._promote(self._last)
        self._folder.abandon(error)

    def _promote(self, episode: Episode) -> None:
        for entry in list(episode.path.iterdir()):
            if entry.name in (SUMMARY, INCOMPLETE):
                entry.unlink()
            else:
                entry.rename(self._folder.path / entry.name)
        episode.path.rmdir()
        with suppress(OSError):  # it holds the earlier episodes
            self._home.rmdir()

    def _seed(self, options: Options) -> int | None:
        """A given seed replaces the script's. Episodes that differed in theirs still differ."""
        if (seed := self._scenario.seed) is None:
            return None
        theirs = object() if is_true(options.get("random", "")) else options.get("seed")
        derived = stream_seed(seed, "episode", str(len(self._seeds))) % 2**31
        return self._seeds.setdefault(theirs, derived if self._seeds else seed)
