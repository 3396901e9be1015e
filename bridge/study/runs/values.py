"""Keys and their values, as users write them and as tables hold them."""

import json
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import polars as pl

from bridge.config import parse_value
from bridge.errors import InputError

_TOKENS = re.compile(r"""(?:"(?:\\.|[^"\\])*"|(?<!\w)'[^']*'|.)""", re.DOTALL)
"""A quoted string, or any one character."""


def dotted(table: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """Nested tables as dotted keys: TOML reads an unquoted `channel.loss` as a table."""
    flat: dict[str, Any] = {}
    for key, value in table.items():
        if isinstance(value, dict) and value:
            flat |= dotted(value, f"{prefix}{key}.")
        else:
            flat[prefix + key] = value
    return flat


def plain(value: Any) -> Any:
    """Arrays, ranges, tuples and paths as the values that JSON has."""
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range | pl.Series):
        return [plain(item) for item in value]
    return value if isinstance(value, str | int | float | None) else str(value)


def look_up(config: Any, key: str) -> Any:
    """The value of a dotted key in a resolved configuration, or None."""
    for part in key.split("."):
        if isinstance(config, list) and part.isdigit() and int(part) < len(config):
            config = config[int(part)]
        elif isinstance(config, dict):
            config = config.get(part)
        else:
            return None
    return config


def parse_vary(options: Iterable[str]) -> dict[str, list[object]]:
    """`KEY=A,B,C` options. A comma inside brackets or quotes belongs to its value."""
    vary: dict[str, list[object]] = {}
    for option in options:
        key, _, text = (part.strip() for part in option.partition("="))
        levels = _split(text)
        if not key or not all(levels):
            raise InputError(f"--vary {option}: write KEY=A,B,C, as in channel.loss=0,0.5,0.9.")
        if key in vary:
            raise InputError(f"--vary {key} is given twice. List all its levels in one option.")
        vary[key] = [parse_value(level) for level in levels]
    return vary


def _split(text: str) -> list[str]:
    parts, depth = [""], 0
    for token in _TOKENS.findall(text):
        if token == "," and not depth:
            parts.append("")
        else:
            depth += (token in ("[", "{")) - (token in ("]", "}"))
            parts[-1] += token
    return [part.strip() for part in parts]


def as_option(value: Any, nested: bool = False) -> str:
    """The text that `--set` and `--vary` read as this value."""
    if isinstance(value, dict):
        items = (f"{json.dumps(key)} = {as_option(item, True)}" for key, item in value.items())
        return "{" + ", ".join(items) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(as_option(item, True) for item in value) + "]"
    if isinstance(value, str) and not nested and value.replace("-", "_").isidentifier():
        return value if parse_value(value) == value else json.dumps(value)
    return json.dumps(value, ensure_ascii=False)


def is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


class _File(str):
    """A path, and as much of its end as tells it from others."""

    label: str


def labelled_files(values: Iterable[object]) -> dict[str, str]:
    """For each path among `values`, an equal string that `label` tells from the others."""
    paths = {v: Path(v).parts for v in values if isinstance(v, str) and Path(v).is_absolute()}
    files: dict[str, str] = {}
    for path, parts in paths.items():
        others = [other for name, other in paths.items() if name != path]
        ends = (parts[-count:] for count in range(1, len(parts)))
        end = next((e for e in ends if all(other[-len(e) :] != e for other in others)), None)
        files[path] = file = _File(path)
        file.label = "/".join(end) if end else path
    return files


def label(value: Any) -> str:
    """A level, for a reader."""
    if isinstance(value, _File):
        return value.label
    if isinstance(value, str):
        return Path(value).name if Path(value).is_absolute() else value
    return f"{value:.10g}" if is_number(value) else json.dumps(value, ensure_ascii=False)


def describe(levels: Mapping[str, Any]) -> str:
    return ", ".join(f"{key} = {label(value)}" for key, value in levels.items())


def frame(
    rows: Sequence[Mapping[str, Any]], columns: Iterable[str], texts: Collection[str] = ()
) -> pl.DataFrame:
    """A column of numbers stays numeric, with NaN as null; any other becomes text, as do `texts`.

    Columns get their names last, since Polars takes a name such as `^a.*$` for a pattern.
    """
    made = {name: _column([row.get(name) for row in rows]) for name in columns}
    return pl.DataFrame({n: c.cast(pl.String) if n in texts else c for n, c in made.items()})


def _column(values: list[Any]) -> pl.Series:
    known = [value for value in values if value is not None]
    if known and all(isinstance(value, bool) for value in known):
        return pl.Series(values, dtype=pl.Boolean)
    if not all(map(is_number, known)):
        texts = [v if isinstance(v, str | None) else label(v) for v in values]
        return pl.Series(texts, dtype=pl.String)
    if known and all(isinstance(value, int) and abs(value) < 2**63 for value in known):
        return pl.Series(values, dtype=pl.Int64)
    numbers = [None if value is None else float(value) for value in values]
    return pl.Series(numbers, dtype=pl.Float64).fill_nan(None)
