"""What apps record, and the KPIs that come of it."""

from dataclasses import dataclass

from bridge.api.port import Identity
from bridge.clock import to_seconds
from bridge.errors import InputError, warn
from bridge.indicators.traffic import KPIS, LATER_KPIS
from bridge.results.tables import Tables

_TAKEN = {*KPIS, "seed", "status", "digest", "variant"}  # columns of a sweep's table


@dataclass
class _Metric:
    summed: bool
    total: float = 0.0
    count: int = 0


class Metrics:
    def __init__(self, tables: Tables, warm_ns: int) -> None:
        self._tables, self._warm_ns = tables, warm_ns
        self._metrics: dict[str, _Metric] = {}

    def record(
        self, now_ns: int, who: Identity, name: str, value: float | None, summed: bool
    ) -> None:
        if name in _TAKEN:
            raise InputError(f"the name '{name}' belongs to a built-in result. Choose another.")
        if name in LATER_KPIS and name not in self._metrics:
            warn(f"App '{who.app}' records '{name}', which hides the built-in KPI. Rename it.")
        metric = self._metrics.get(name) or self._metrics.setdefault(name, _Metric(summed))
        if metric.summed != summed:
            raise InputError(f"'{name}' is both counted and recorded. Use two names.")
        if value is None:
            return
        if now_ns >= self._warm_ns:
            metric.total, metric.count = metric.total + value, metric.count + 1
        if value or not summed:
            row = to_seconds(now_ns), who.app, who.station, name, value, summed
            self._tables.add("metrics", *row)

    def kpis(self) -> dict[str, float | None]:
        return {
            name: m.total if m.summed else (m.total / m.count if m.count else None)
            for name, m in sorted(self._metrics.items())
        }
