"""`bridge.run`, for a scenario of any kind."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from bridge import runtime
from bridge.config import load_scenario
from bridge.results import Run
from netsim_adapters.notices import collecting


def run(
    scenario: str | Path,
    settings: Mapping[str, Any] | None = None,
    *,
    seed: int | None = None,
    out: str | Path | None = None,
    overwrite: bool = False,
    gui: bool = False,
    progress: Callable[[float, float | None], None] | None = None,
) -> Run:
    """Run a built-in scenario, a .toml, a .sumocfg or a TraCI script.

    `settings` go by dotted key, and `script.args` among them are a script's arguments. The
    results go to `out`, or else to a new folder below `results/`.
    """
    seeded = {**(settings or {}), **({} if seed is None else {"seed": seed})}
    warnings: list[str] = []
    with collecting(warnings):
        loaded = load_scenario(scenario, seeded)
    if loaded.script is None:
        return runtime.run(
            scenario, seeded, out=out, overwrite=overwrite, gui=gui, progress=progress
        )
    from bridge.scripts.standin.program import execute
    from bridge.scripts.standin.session import Session

    with collecting(warnings):
        session = Session(loaded, out, overwrite, gui, progress)
        try:
            execute(session)
            return session.finish(warnings)
        except BaseException as error:
            session.abandon(error)
            raise
