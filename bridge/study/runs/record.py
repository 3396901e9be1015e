"""`sweep.json`: which runs a sweep consists of, and how they pair up."""

from typing import Any, Literal

from pydantic import BaseModel

from bridge.study.runs.values import labelled_files


class Point(BaseModel):
    """One combination of settings."""

    values: dict[str, Any]
    """Its value for each column of `runs.csv`."""
    variant: str
    runs: list[str]
    """The keys of its runs, for consecutive seeds. In a search, points differ in how many."""
    first_seed: int = 1


class Cell(BaseModel):
    """A point's place in a series. `point` and `baseline` index the record's points."""

    levels: dict[str, Any]
    point: int
    baseline: int | None = None
    set: dict[str, Any] = {}
    """In a search: the settings that its levels stand for."""


Role = Literal["", "benefit", "axis", "together", "radios", "types", "directions"]


class SeriesRecord(BaseModel):
    name: str
    set: dict[str, Any]
    keys: list[str]
    cells: list[Cell] = []
    role: Role = ""
    """Its part in a search. It then has one key, and its first cell is the reference."""


class SearchRecord(BaseModel):
    """What makes a sweep a stress test."""

    keep: float
    axes: list[str]
    budget: int | None = None
    finished: bool = False
    notes: list[str] = []
    """What it left out, and why."""


class Record(BaseModel):
    format: Literal[1] = 1
    title: str = ""
    scenario: str
    description: str = ""
    kpi: str
    better: Literal["higher", "lower"]
    seeds: int
    set: dict[str, Any] = {}
    columns: list[str]
    shared_baseline: bool = False
    series: list[SeriesRecord]
    points: list[Point]
    command: str = ""
    study_file: str = ""
    """The text of the study file, if there is one."""
    versions: dict[str, Any] = {}
    warnings: list[str] = []
    """Those that planning gave."""
    search: SearchRecord | None = None

    @property
    def runs(self) -> list[str]:
        """The key of each distinct run."""
        return list(dict.fromkeys(key for point in self.points for key in point.runs))

    def tell_files_apart(self) -> None:
        """Give each path among the levels a label that no other has."""
        tables = [point.values for point in self.points]
        for series in self.series:
            tables += [series.set, *(cell.levels for cell in series.cells)]
        files = labelled_files(value for table in tables for value in table.values())
        for table in tables:
            table.update({key: files.get(v, v) for key, v in table.items() if isinstance(v, str)})
