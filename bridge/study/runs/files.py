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
    names = pl.Series(table.columns, dtype=pl.String).str.replace(FORMULA, "'${1}")
    safe = table.with_columns(pl.selectors.string().str.replace(FORMULA, "'${1}"))
    return safe.rename(dict(zip(table.columns, names, strict=True))).write_csv()
