"""A sweep's folder: `sweep.json`, `runs.csv` and a folder per run under `runs/`."""

import json
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Any

import polars as pl

from bridge.errors import InputError
from bridge.study.runs.damage import damaged, inventory
from bridge.study.runs.files import csv_text, write_atomically
from bridge.study.runs.job import Outcome
from bridge.study.runs.record import Record
from bridge.study.runs.values import frame
from netsim_adapters.system.files import locked

REQUIREMENTS = "requirements.json"
LOCK_WAIT_S = 2.0
"""The runs of a killed sweep hold its lock for the moment they need to end."""


class SweepFolder:
    def __init__(self, path: str | Path) -> None:
        self.path = Path(path).absolute()
        self._results: dict[str, dict[str, Any]] = {}

    def run_folder(self, key: str) -> Path:
        return self.path / "runs" / key

    @contextmanager
    def claim(self, scenario: str) -> Iterator[tuple[int, ...]]:
        """Hold the folder against other sweeps, and give the descriptors of the lock."""
        self._check_is_ours(scenario)
        with ExitStack() as holding:
            try:
                self.path.mkdir(parents=True, exist_ok=True)
                lock = holding.enter_context(locked(self.path / ".lock", LOCK_WAIT_S))
            except TimeoutError:
                raise InputError(
                    f"Another sweep is writing to {self.path}. "
                    "Wait for it to end, or choose another --out."
                ) from None
            except OSError as error:
                raise InputError(f"{self.path}: {error.strerror}. Choose another --out.") from None
            yield lock

    def _check_is_ours(self, scenario: str) -> None:
        if (self.path / "sweep.json").exists():
            if (held := self.read_record().scenario) != scenario:
                raise InputError(f"{self.path} holds a sweep of '{held}'. Choose another --out.")
        elif any(
            (self.path / name).exists() for name in ("summary.json", "incomplete.json", "runs.csv")
        ):
            raise InputError(f"{self.path} holds other results. Choose another --out.")

    def read_record(self) -> Record:
        path = self.path / "sweep.json"
        try:
            return Record.model_validate_json(path.read_bytes())
        except OSError as error:
            raise InputError(f"{path}: {error.strerror}. Name the --out of a sweep.") from None
        except ValueError:
            raise InputError(
                f"{path} is damaged, or from a newer v2x-bridge. Delete it and runs.csv, "
                "and start the sweep again: finished runs are kept."
            ) from None

    def write_record(self, record: Record) -> None:
        write_atomically(self.path / "sweep.json", record.model_dump_json(indent=1))

    def trace(self, key: str) -> str | None:
        """Equal for two runs with the same traffic and the same KPIs. None if it has no result."""
        result = self.result(key)
        return json.dumps([result["digest"], result["kpi"]]) if result["status"] == "ok" else None

    def finish(self, key: str, outcome: Outcome) -> None:
        """`outcome.json` is written last, and a run without it counts as not made."""
        run = self.run_folder(key)
        run.mkdir(parents=True, exist_ok=True)
        tables = {"tables": inventory(run)} if outcome.status == "ok" else {}
        write_atomically(run / "outcome.json", json.dumps(asdict(outcome) | tables))
        self._results.pop(key, None)

    def result(self, key: str) -> dict[str, Any]:
        """A run's `status`, `error` and `damaged` files; if ok, `digest`, `kpi` and `warnings`."""
        if key not in self._results:
            self._results[key] = _read_result(self.run_folder(key))
        return self._results[key]

    def is_whole(self, key: str) -> bool:
        return self.result(key)["status"] == "ok" and not self.result(key)["damaged"]

    def table(self, record: Record) -> pl.DataFrame:
        """A row per run."""
        own = [*record.columns, "seed", "status", "digest"]
        last = ["run", "error"]
        rows, kpis = [], {}
        for point in record.points:
            for seed, key in enumerate(point.runs, point.first_seed):
                result = self.result(key)
                values = {
                    f"kpi.{name}" if name in own or name in last else name: value
                    for name, value in result.get("kpi", {}).items()
                }
                kpis.update(values)
                facts = {"seed": seed, "run": f"runs/{key}", "error": result.get("error") or None}
                rows.append(
                    {name: result.get(name) for name in own} | point.values | values | facts
                )
        return frame(rows, [*own, *kpis, *last], texts=["digest", "error"])

    def write_table(self, record: Record) -> None:
        write_atomically(self.path / "runs.csv", csv_text(self.table(record)))


def _read_result(run: Path) -> dict[str, Any]:
    reading = "outcome.json"
    if not (run / reading).exists():
        return {"status": "pending"}
    try:
        outcome = json.loads((run / reading).read_bytes())
        result = {"status": outcome["status"], "error": outcome.get("error")}
        if result["status"] == "ok":
            reading = "summary.json"
            summary = json.loads((run / reading).read_bytes())
            result |= {"digest": summary["digest"], "kpi": dict(summary["kpi"])}
            result["warnings"] = list(summary.get("warnings", []))
            result["damaged"] = damaged(run, outcome, summary)
    except (OSError, ValueError, KeyError, TypeError):
        return {"status": "pending", "damaged": [reading]}
    return result
