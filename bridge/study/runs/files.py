"""Writing files so that a crash or a full disk leaves the old ones whole."""

import os
from pathlib import Path

import polars as pl

from netsim_adapters.system.files import replace

FORMULA = r"^(\s*[=+\-@]|[\t\r])"
"""How a cell starts that a spreadsheet would evaluate."""


def write_atomically(path: Path, content: str | bytes) -> None:
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        with partial.open("wb") as file:
            file.write(content.encode(errors="replace") if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        replace(partial, path)
    finally:
        partial.unlink(missing_ok=True)


def csv_text(table: pl.DataFrame) -> str:
    """CSV in which text stays text: an apostrophe goes before what looks like a formula."""
    # By position, since Polars takes a name such as `^a.*$` for a pattern.
    columns = [column.alias("") for column in table.get_columns()]
    safe = [_as_text(column) if column.dtype == pl.String else column for column in columns]
    names = _as_text(pl.Series(table.columns, dtype=pl.String))
    return pl.DataFrame(dict(zip(names, safe, strict=True))).write_csv()


def _as_text(cells: pl.Series) -> pl.Series:
    return cells.str.replace(FORMULA, "'${1}")
