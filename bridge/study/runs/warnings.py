"""The warnings of a sweep's runs, each once."""

import re
from collections import Counter, defaultdict

from bridge.study.runs.folder import SweepFolder
from bridge.study.runs.record import Record

_FIGURE = re.compile(r"(?<![\w.'-])\d[\d,]*(\.\d+)?(?![\w'])")


def run_warnings(record: Record, folder: SweepFolder) -> list[str]:
    """Those that planning did not give already. Runs whose figures differ share one."""
    results = [folder.result(key) for key in record.runs]
    finished = [result.get("warnings", []) for result in results if result["status"] == "ok"]
    alike: dict[tuple[str, int], list[str]] = defaultdict(list)
    for warnings in finished:
        seen = Counter[str]()
        for text in warnings:
            if text not in record.warnings:
                pattern = _FIGURE.sub("#", text)
                alike[pattern, seen[pattern]].append(text)
                seen[pattern] += 1
    return [_told(texts, len(finished)) for texts in alike.values()]


def _told(texts: list[str], runs: int) -> str:
    varying = len(set(texts)) > 1
    if len(texts) == runs and not varying:
        return texts[0]
    return f"{texts[0]} (In {len(texts)} of {runs} runs{', with varying figures' * varying}.)"
