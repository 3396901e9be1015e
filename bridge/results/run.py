"""A run folder, opened."""

import json
import platform
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING, Any

from bridge.errors import InputError, suggest
from bridge.results.folder import FORMAT, INCOMPLETE, SUMMARY

if TYPE_CHECKING:
    import polars as pl


def versions() -> dict[str, str]:
    return {
        "v2x-bridge": version("v2x-bridge"),
        "sumo": version("eclipse-sumo"),
        "python": platform.python_version(),
    }


@dataclass(frozen=True)
class Run:
    """docs/reference/results.md describes the summary and the tables."""

    folder: Path
    summary: dict[str, Any]

    def __repr__(self) -> str:
        return f"Run({str(self.folder)!r})"

    @property
    def complete(self) -> bool:
        """False if the run failed or was interrupted. It then has tables, but no KPIs."""
        return "incomplete" not in self.summary

    @property
    def kpi(self) -> dict[str, Any]:
        return dict(self._field("kpi"))

    @property
    def digest(self) -> str:
        return str(self._field("digest"))

    def table(self, name: str) -> "pl.DataFrame":
        import polars as pl

        from bridge.results.tables import SCHEMAS, files_of

        if name not in SCHEMAS:
            raise InputError(f"{self.folder}: has no table '{name}'. {suggest(name, SCHEMAS)}")
        if not self.folder.is_dir():
            raise InputError(f"{self.folder}: is gone, and its tables with it. Run with an `out`.")
        parts = [pl.read_parquet(file.read_bytes()) for file in files_of(self.folder, name)]
        return pl.concat(parts) if parts else pl.DataFrame(schema=SCHEMAS[name])

    def _field(self, name: str) -> Any:
        if not self.complete:
            raise InputError(
                f"{self.folder}: the run is incomplete ({self.summary['incomplete']}), so it has "
                f"no {name}. Its tables can be read."
            )
        return self.summary[name]


def load(folder: str | Path) -> Run:
    """Open a run folder."""
    path = Path(folder)
    file = next((path / name for name in (SUMMARY, INCOMPLETE) if (path / name).is_file()), None)
    if file is None:
        raise InputError(f"{path}: is not a run folder, since it has no {SUMMARY}. Check the path.")
    try:
        summary = json.loads(file.read_bytes())
        newer = summary["format"] > FORMAT
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise InputError(f"{file}: is damaged ({error}). Repeat the run.") from None
    if newer:
        raise InputError(
            f"{file}: is of format {summary['format']}. Upgrade v2x-bridge to open it."
        )
    return Run(path, summary)
