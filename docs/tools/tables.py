"""Write the pages' tables from docs/results/: python docs/tools/tables.py

A line `<!-- table NAME -->` is followed by the table that docs/results/tables.toml has under NAME.
"""

import re
import tomllib
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from bridge.study.statistics.intervals import Estimate, mean_interval, ratio_interval
from bridge.study.statistics.kpis import capital, kpi_named, number, percent, with_interval

DOCS = Path(__file__).parents[1]
RESULTS = DOCS / "results"
PAGES = [DOCS.parent / "README.md", *sorted(DOCS.rglob("*.md"))]
TABLE = re.compile(r"^(<!-- table (\S+) -->\n)(?:\|.*\n)*", re.MULTILINE)
FAULTS = ("collisions", "teleports")
AXES = {"channel.loss": "Loss", "channel.latency": "Latency", "equipment.connected": "Penetration"}
CLOSE = 0.25
"""A result is reproduced if our mean lies within this share of the published change."""
Spec = dict[str, Any]
Rows = list[list[str]]


class Study:
    def __init__(self, name: str) -> None:
        self.runs = pl.read_csv(RESULTS / f"{name}.csv", infer_schema_length=None)
        self.baselines = dict(self.runs.select("condition", "baseline").iter_rows())

    def values(self, condition: str, kpi: str) -> NDArray[np.float64]:
        if condition not in self.baselines:
            raise KeyError(f"'{condition}' is none of {list(self.baselines)}")
        return self.runs.filter(condition=condition)[kpi].cast(float).to_numpy()

    def change(self, condition: str, kpi: str, baseline: str = "") -> Estimate:
        """Paired by seed. `kpi%` is in per cent of the baseline."""
        key = kpi.rstrip("%")
        before = self.values(baseline or self.baselines[condition], key)
        difference = self.values(condition, key) - before
        return ratio_interval(100 * difference, before) if key != kpi else mean_interval(difference)

    def cell(self, condition: str, column: str) -> str:
        """A column is `kpi` for the mean, or `+kpi` for the change against the baseline."""
        if not column.startswith("+"):
            return shown(mean_interval(self.values(condition, column)))
        kpi, _, baseline = column[1:].partition(" against ")
        if (baseline or self.baselines[condition]) in (None, condition):
            return ""
        return shown(self.change(condition, kpi, baseline), kpi)


def shown(estimate: Estimate, change_in: str = "") -> str:
    if not estimate.seeds:
        return ""
    if change_in.endswith("%"):  # Fieller's interval is not symmetric
        value, low, high = (number(round(each, 0), signed=True) for each in estimate[:3])
        return f"{value}% ({low} to {high})"
    return with_interval(estimate, bool(change_in)).removesuffix(" ± 0")


def verdict(change: Estimate, published: list[float]) -> str:
    """`published` is the range of the paper's change: infinite where it gives only a sign."""
    sign = np.sign(published[0])
    if not (change.low * sign > 0 and change.high * sign > 0):
        return "not reproduced"
    least, most = min(map(abs, published)), max(map(abs, published))
    close = (1 - CLOSE) * least <= abs(change.value) <= (1 + CLOSE) * most
    return "reproduced" if close else "same direction"


def title(column: str) -> str:
    return "Change" if column.startswith("+") else capital(kpi_named(column).title)


def study_table(spec: Spec) -> Rows:
    """Collisions and teleports get a column wherever there were any."""
    study = Study(spec["study"])
    labels = spec.get("rows") or {name: capital(name) for name in study.baselines}
    columns = [each.partition("=")[::2] for each in spec["columns"]]
    rows = [[spec.get("corner", ""), *(name or title(key) for key, name in columns)]]
    rows += [
        [label, *(study.cell(name, key) for key, _ in columns)] for name, label in labels.items()
    ]
    extra = {"Published": spec["published"]} if "published" in spec else {}
    for fault in {*FAULTS} - {key.strip("+%") for key, _ in columns}:
        if any(sums := [study.values(name, fault).sum() for name in labels]):
            extra[f"All {fault}"] = list(map(number, sums))
    for name, cells in sorted(extra.items(), reverse=True):
        rows = [[*row, cell] for row, cell in zip(rows, [name, *cells], strict=True)]
    return rows


def grid_table(spec: Spec) -> Rows:
    """Any layout: `{condition: column}` in a cell stands for that figure."""
    study = Study(spec["study"])
    figure = re.compile(r"\{(.+?): (.+?)\}")
    return [[figure.sub(lambda m: study.cell(*m.groups()), c) for c in row] for row in spec["grid"]]


def verdict_table(spec: Spec) -> Rows:
    rows = [["Service", "Condition", "Published", "Ideal channel", "802.11p", "Verdict"]]
    for name, row in spec["verdicts"].items():
        study = Study(f"{name}.paper-study")
        changes = [study.change(channel, row["kpi"]) for channel in ("Ideal", "802.11p")]
        ours = [shown(change, row["kpi"]) for change in changes]
        judged = verdict(changes[0], row["change"])  # the papers' messages all arrive
        rows.append([f"[`{name}`](services/{name}.md)", row["at"], row["says"], *ours, judged])
    return rows


def requirement_table(spec: Spec) -> Rows:
    """A second test of a service, along the penetration rate alone, narrows that limit."""
    rows = [["Service", "Benefit", *AXES.values()]]
    for name in spec["requirements"]:
        files = (RESULTS / f"{name}.{study}.csv" for study in ("stress", "penetration"))
        axes = [row for file in files if file.exists() for row in pl.read_csv(file).to_dicts()]
        limits = {row["key"]: re.sub("; unclear from [^,]*", "", row["limit"]) for row in axes}
        kpi, share = axes[0]["kpi"], axes[0]["change_value"] / axes[0]["baseline"]
        what = specs()["requirements"]["words"].get(kpi) or kpi_named(kpi).name
        benefit = f"{'+' * (share > 0)}{percent(share)} {what}"
        rows.append([f"`{name}`", benefit, *(limits[key] for key in AXES)])
    return rows


def markdown(spec: Spec) -> str:
    kinds = {
        "grid": grid_table,
        "columns": study_table,
        "verdicts": verdict_table,
        "requirements": requirement_table,
    }
    head, *body = next(make for key, make in kinds.items() if key in spec)(spec)
    rule = "|---" + ("|---:" if "study" in spec else "|---") * (len(head) - 1) + "|\n"
    first, *rest = (
        "|" + "|".join(f" {c} " if c else " " for c in row) + "|\n" for row in [head, *body]
    )
    return first + rule + "".join(rest)


def specs() -> dict[str, Spec]:
    return tomllib.loads((RESULTS / "tables.toml").read_text(encoding="utf-8"))


def renewed(text: str) -> str:
    return TABLE.sub(lambda match: match[1] + markdown(specs()[match[2]]), text)


if __name__ == "__main__":
    for page in PAGES:
        page.write_text(renewed(page.read_text(encoding="utf-8")), encoding="utf-8", newline="\n")
