"""The warnings of a sweep's runs, each once."""

import re
from collections import Counter, defaultdict

from bridge.study.runs.folder import SweepFolder
from bridge.study.runs.record import Record

_FIGURE = re.compile(r"(?<![\w.'-])\d[\d,]*(\.\d+)?(?![\w'])")


def run_warnings(record: Record, folder: SweepFolder) -> list[str]:
    """Those that planning did not give already. Runs whose figures differ share one."""
    finished = [key for key in record.runs if folder.result(key)["status"] == "ok"]
    alike: dict[tuple[str, int], dict[str, str]] = defaultdict(dict)
    for key in finished:
        seen = Counter[str]()
        for text in folder.result(key).get("warnings", []):
            if text not in record.warnings:
                pattern = _FIGURE.sub("#", text)
                alike[pattern, seen[pattern]][key] = text
                seen[pattern] += 1
    return [_told(record, by_run, len(finished)) for by_run in alike.values()]


def _told(record: Record, by_run: dict[str, str], runs: int) -> str:
    texts = list(by_run.values())
    varying = len(set(texts)) > 1
    if len(texts) == runs and not varying:
        return texts[0]
    remarks = ", with varying figures" * varying
    if record.search and not any(by_run.keys() & point.runs for point in record.points[:2]):
        remarks += ", none of them unimpaired"  # The first points are the baseline and the service.
    return f"{texts[0]} (In {len(texts)} of {runs} runs{remarks}.)"
