"""From a study to its runs. Every combination is validated before the first one starts."""

import json
import math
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


class Plan:
    """The record of a study, and a job for each distinct run in it."""

    def __init__(self, study: Study) -> None:
        grids = study.grids()
        _check_size(sum(math.prod(map(len, grid.vary.values())) for grid in grids) * study.seeds)
        self.study = study
        self.jobs: dict[str, Job] = {}
        self._code = keys.code_digest()
        self._simulator = cache(keys.simulator_digest)
        self._setups: dict[str, _Setup] = {}
        self._script_inputs: dict[str, list[Path]] = {}
        self._points: dict[tuple[str, str], int] = {}
        self._files = labelled_files(
            level for grid in grids for levels in grid.vary.values() for level in levels
        )
        self._warnings: list[str] = []
        columns = [key for grid in grids for key in [*grid.vary, *grid.set]]
        first = {key: levels[0] for key, levels in grids[0].vary.items()}
        scenario = self._setup(grids[0].set | first).scenario
        self.record = Record(
            title=study.title,
            scenario=scenario.name,
            description=scenario.description,
            kpi=scenario.headline.kpi,
            better=scenario.headline.better,
            seeds=study.seeds,
            set={key: value for key, value in study.set.items() if key not in columns},
            columns=list(dict.fromkeys(["variant"] * bool(study.baseline) + columns)),
            shared_baseline=bool(study.baseline),
            series=[SeriesRecord(name=g.name, set=g.set, keys=list(g.vary)) for g in grids],
            points=[],
            versions=versions(),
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
            partner = self._point(kept | {"variant": baseline.variant})
            if self._setup(settings).scenario.variant == baseline.variant:
                if self.study.baseline:
                    raise InputError(
                        f"The variant '{baseline.variant}' is the shared baseline, and would be "
                        "compared with itself. Do not set or vary it, or drop the shared baseline."
                    )
                partner = None
        series.cells.append(Cell(levels=levels, point=self._point(settings), baseline=partner))
        _check_size(len(self.jobs))

    def _point(self, settings: dict[str, Any]) -> int:
        setup = self._setup(settings)
        software = [self._code, self.record.versions, self._simulator(setup.scenario.channel.model)]
        digest = keys.point_digest(setup.config, setup.files, software)
        values = {key: settings.get(key, look_up(setup.config, key)) for key in self.record.columns}
        numbers_alike = json.loads(json.dumps(values), parse_int=float)
        identity = (digest, json.dumps(numbers_alike))
        if identity not in self._points:
            self._points[identity] = len(self.record.points)
            runs = [keys.run_key(digest, seed + 1) for seed in range(self.study.seeds)]
            point = Point(values=values, variant=setup.scenario.variant, runs=runs)
            self.record.points.append(point)
            for seed, key in enumerate(runs, 1):
                name = self._describe({**settings, "seed": seed})
                self.jobs.setdefault(
                    key, Job(key, name, seed, setup.config, setup.files, self._code)
                )
        return self._points[identity]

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
            self._setups[name] = _Setup(scenario, config, files)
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
        return describe(settings | files)


def _under(key: str, tables: list[str]) -> bool:
    return any(key == table or key.startswith(table + ".") for table in tables)


def _check_size(runs: int) -> None:
    if runs > limits.SWEEP_RUNS:
        raise InputError(
            f"The sweep has at least {runs:,} runs, and the limit is {limits.SWEEP_RUNS:,}. "
            "Use fewer levels or seeds, or vary keys in separate series of a study file."
        )
