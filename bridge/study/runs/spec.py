"""What a sweep is asked to do: a study file, or a scenario with settings beside it."""

import shlex
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Literal

from pydantic import Field, field_validator

from bridge.config import read_toml, validate
from bridge.config.layers import anchor, nest
from bridge.config.load import STUDY_KEYS
from bridge.config.text import read_text
from bridge.config.validation import Table
from bridge.errors import InputError
from bridge.study.runs.values import as_option, dotted, look_up, plain


class _Grid(Table):
    set: dict[str, Any] = Field(default={})
    vary: dict[str, list[Any]] = Field(default={})

    @field_validator("set", "vary", mode="before")
    @classmethod
    def _flatten(cls, table: object) -> object:
        return plain(dotted(table)) if isinstance(table, dict) else table


class Series(_Grid):
    """Every combination of `vary`, with `set` held fixed."""

    name: str = Field(min_length=1)


class Baseline(Table):
    """A variant that runs once for all levels of the keys it ignores."""

    variant: str = "baseline"
    ignores: list[str] = Field(default=["channel", "messages"])


class Study(_Grid):
    """A study file. Its own `set` and `vary` hold for every series."""

    format: Literal[1] = 1
    title: str = ""
    scenario: str
    seeds: int = Field(default=1, ge=1, strict=True)
    refine: int = Field(default=0, ge=0, le=10, strict=True)
    baseline: Baseline | None = None
    series: list[Series] = Field(default=[])

    def grids(self) -> list[Series]:
        """Each series, with the keys that the whole study varies."""
        return [
            Series.model_construct(name=each.name, set=each.set, vary=each.vary | self.vary)
            for each in self.series or [Series.model_construct(name="", set={}, vary={})]
        ]


def is_study(source: str | Path) -> bool:
    path = Path(source)
    return (
        path.suffix.lower() == ".toml"
        and path.is_file()
        and not STUDY_KEYS.isdisjoint(read_toml(path))
    )


def study_text(source: str | Path) -> str:
    return read_text(Path(source))[0] if is_study(source) else ""


def command_line(verb: str, source: str | Path, settings: Mapping[str, Any], *rest: object) -> str:
    """The command that repeats a study."""
    words = ["v2xbridge", verb, str(source)]
    for key, value in settings.items():
        words += ["--set", f"{key}={as_option(value)}"]
    return shlex.join([*words, *map(str, rest)])


def load_study(
    source: str | Path,
    settings: Mapping[str, object],
    vary: Mapping[str, Sequence[object]],
    baseline: bool = False,
    **options: Any,
) -> Study:
    """The study in `source`, or one of that scenario. The other arguments win over a file."""
    if is_study(source):
        where = str(source)
        study = _rooted(validate(Study, read_toml(Path(source)), where), Path(source).parent)
    else:
        where, study = "the sweep", Study(scenario=str(source))
    data = study.model_dump() | {key: value for key, value in options.items() if value is not None}
    if baseline and study.baseline is None:
        data["baseline"] = {}
    for grid in [data, *data["series"]]:
        for table in ("set", "vary"):
            grid[table] = {k: v for k, v in grid[table].items() if k not in {*settings, *vary}}
    study = validate(Study, data | {"vary": data["vary"] | dict(vary)}, where)
    # Not flattened, so that a table given as a setting means what it means to a single run.
    study = study.model_copy(update={"set": study.set | dict(settings)})
    _check(study, where)
    return study


def _rooted(study: Study, folder: Path) -> Study:
    """Paths in a study file are relative to it, wherever the sweep is started."""

    def root(key: str, value: Any) -> Any:
        anchored = look_up(anchor(nest({key: value}), folder), key)
        return value if anchored is None else anchored

    data = study.model_dump()
    for grid in [data, *data["series"]]:
        grid["set"] = {key: root(key, value) for key, value in grid["set"].items()}
        grid["vary"] = {key: [root(key, v) for v in vs] for key, vs in grid["vary"].items()}
    beside = folder.absolute() / study.scenario.replace("\\", "/")
    if beside.is_file() or (beside / "scenario.toml").is_file() or beside.suffix:
        data["scenario"] = str(beside)
    return Study.model_validate(data)


def _check(study: Study, where: str) -> None:
    names = [series.name for series in study.series]
    if len(set(names)) < len(names):
        raise InputError(f"{where}: two series have the same name. Give each its own.")
    for grid in study.grids():
        if "seed" in {*study.set, *grid.set, *grid.vary}:
            raise InputError(f"{where}: a sweep sets 'seed' itself. Use --seeds N for 1 to N.")
        for key, levels in grid.vary.items():
            if key in grid.set:
                raise InputError(f"{where}: '{key}' is both set and varied. Remove one of them.")
            _check_levels(key, levels, where)


def _check_levels(key: str, levels: list[Any], where: str) -> None:
    if not levels:
        raise InputError(f"{where}: '{key}' has no levels to vary over. Give at least one.")
    seen = set()
    for level in levels:
        name = level if isinstance(level, int | float) else repr(level)
        if name in seen:
            raise InputError(
                f"{where}: '{key}' has the level {level} twice. Commas separate the levels, "
                "so write decimals with a point, as in 0,0.1,0.2."
            )
        seen.add(name)
