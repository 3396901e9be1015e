"""From a study to its runs. Every combination is validated before the first one starts."""

import json
import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from itertools import product
from pathlib import Path
from typing import Any

from bridge import limits
from bridge.config import Scenario, input_files, load_scenario
from bridge.config.imports import with_imports
from bridge.errors import InputError
from bridge.results import versions
from bridge.scripts.inputs import script_inputs
from bridge.study.runs import keys
from bridge.study.runs.job import Job
from bridge.study.runs.record import Cell, Point, Record, SeriesRecord
from bridge.study.runs.spec import Baseline, Study
from bridge.study.runs.values import describe, labelled_files, look_up
from netsim_adapters.notices import collecting


@dataclass(frozen=True)
class _Setup:
    scenario: Scenario
    config: dict[str, Any]
    files: dict[str, str]
    digest: str


class Plan:
    """The record of a study, and a job for each distinct run in it."""

    def __init__(self, study: Study) -> None:
        grids = study.grids()
        _check_size(sum(math.prod(map(len, grid.vary.values())) for grid in grids) * study.seeds)
        self.study = study
        self.jobs: dict[str, Job] = {}
        self.unnamed: set[str] = set()
        """Keys that would only clutter a run's name."""
        self._code, self._versions = keys.code_digest(), versions()
        self._simulator = cache(keys.simulator_digest)
        self._setups: dict[str, _Setup] = {}
        self._script_inputs: dict[str, list[Path]] = {}
        self._points: dict[tuple[str, str, int], int] = {}
        self._configs: list[dict[str, Any]] = []
        self._files = labelled_files(
            level for grid in grids for levels in grid.vary.values() for level in levels
        )
        self._warnings: list[str] = []
        columns = [key for grid in grids for key in [*grid.vary, *grid.set]]
        self._columns = list(dict.fromkeys(["variant"] * bool(study.baseline) + columns))
        first = {key: levels[0] for key, levels in grids[0].vary.items()}
        scenario = self.scenario(grids[0].set | first)
        self.record = Record(
            title=study.title,
            scenario=scenario.name,
            description=scenario.description,
            kpi=scenario.headline.kpi,
            better=scenario.headline.better,
            seeds=study.seeds,
            set={key: value for key, value in study.set.items() if key not in columns},
            columns=self._columns,
            shared_baseline=bool(study.baseline),
            series=[SeriesRecord(name=g.name, set=g.set, keys=list(g.vary)) for g in grids],
            points=[],
            versions=self._versions,
        )
        self.record.warnings = self._warnings
        for index, grid in enumerate(grids):
            for levels in product(*grid.vary.values()):
                self.add(index, dict(zip(grid.vary, levels, strict=True)))

    def add(self, index: int, levels: dict[str, Any]) -> None:
        """Add a combination to a series, and the baseline that it pairs with."""
        series = self.record.series[index]
        settings = series.set | levels
        baseline = self.study.baseline
        if baseline is None and "baseline" in self.study.grids()[index].vary.get("variant", []):
            baseline = Baseline(ignores=[])
        partner = None
        if baseline:
            kept = {k: v for k, v in settings.items() if not _under(k, baseline.ignores)}
            partner = self.point(kept | {"variant": baseline.variant})
            if self.scenario(settings).variant == baseline.variant:
                if self.study.baseline:
                    raise InputError(
                        f"The variant '{baseline.variant}' is the shared baseline, and would be "
                        "compared with itself. Do not set or vary it, or drop the shared baseline."
                    )
                partner = None
        series.cells.append(Cell(levels=levels, point=self.point(settings), baseline=partner))
        _check_size(len(self.jobs))

    def scenario(self, settings: dict[str, Any]) -> Scenario:
        return self._setup(settings).scenario

    def run_keys(self, settings: dict[str, Any], seeds: int, first_seed: int = 1) -> list[str]:
        digest = self._setup(settings).digest
        return [keys.run_key(digest, first_seed + n) for n in range(seeds)]

    def point(self, settings: dict[str, Any], seeds: int = 0, first_seed: int = 1) -> int:
        """The index of these settings' point, which gets at least `seeds` runs, or the study's."""
        setup = self._setup(settings)
        values = {key: settings.get(key, look_up(setup.config, key)) for key in self.record.columns}
        own = [values[key] for key in self._columns]
        numbers_alike = json.dumps(json.loads(json.dumps(own), parse_int=float))
        index = self._points.setdefault(
            (setup.digest, numbers_alike, first_seed), len(self.record.points)
        )
        if index == len(self.record.points):
            variant = setup.scenario.variant
            point = Point(values=values, variant=variant, runs=[], first_seed=first_seed)
            self.record.points.append(point)
            self._configs.append(setup.config)
        point = self.record.points[index]
        point.runs = self.run_keys(
            settings, max(seeds or self.study.seeds, len(point.runs)), first_seed
        )
        self.record.seeds = max(self.record.seeds, len(point.runs))
        for seed, key in enumerate(point.runs, first_seed):
            if key not in self.jobs:
                name = self._describe({**settings, "seed": seed})
                self.jobs[key] = Job(key, name, seed, setup.config, setup.files, self._code)
        return index

    def add_columns(self, names: Iterable[str]) -> None:
        """For keys that a search takes up on its way."""
        for name in names:
            if name not in self.record.columns:
                self.record.columns.append(name)
                for point, config in zip(self.record.points, self._configs, strict=True):
                    point.values[name] = look_up(config, name)

    def _setup(self, settings: dict[str, Any]) -> _Setup:
        name = json.dumps(settings, default=str)
        if name not in self._setups:
            scenario = self._load(settings)
            config = scenario.model_dump(mode="json")
            paths = with_imports([*input_files(scenario), *keys.named_files(config["apps"])])
            if scenario.script:
                paths += self._read_by_script(scenario, config)
            try:
                files = {str(path): keys.file_digest(path) for path in paths}
            except OSError as error:
                raise InputError(f"{error.filename}: {error.strerror}. Check the path.") from None
            radios = scenario.channel.each_radio().values()
            software = [self._code, self._versions, *(self._simulator(r.model) for r in radios)]
            digest = keys.point_digest(config, files, software)
            self._setups[name] = _Setup(scenario, config, files, digest)
        return self._setups[name]

    def _read_by_script(self, scenario: Scenario, config: dict[str, Any]) -> list[Path]:
        """Finding out takes a start of the script, so all that start it alike share one."""
        start = [config["script"][key] for key in ("file", "args", "folder", "inputs")]
        if (name := json.dumps([*start, config["sumo"]])) not in self._script_inputs:
            with collecting(self._warnings):
                self._script_inputs[name] = script_inputs(scenario)
        return self._script_inputs[name]

    def _load(self, settings: dict[str, Any]) -> Scenario:
        try:
            with collecting(self._warnings):
                return load_scenario(self.study.scenario, self.study.set | settings)
        except InputError as error:
            context = f"With {self._describe(settings)}: " if settings else ""
            raise InputError(f"{context}{error}") from None

    def _describe(self, settings: dict[str, Any]) -> str:
        files = {key: self._files.get(v, v) for key, v in settings.items() if isinstance(v, str)}
        return describe({k: v for k, v in (settings | files).items() if k not in self.unnamed})


def _under(key: str, tables: list[str]) -> bool:
    return any(key == table or key.startswith(table + ".") for table in tables)


def _check_size(runs: int) -> None:
    if runs > limits.SWEEP_RUNS:
        raise InputError(
            f"The sweep has at least {runs:,} runs, and the limit is {limits.SWEEP_RUNS:,}. "
            "Use fewer levels or seeds, or vary keys in separate series of a study file."
        )
