"""The process of one run of a sweep: `python -m bridge.study.runs.child SCRATCH OUT`."""

import json
import sys
import time
import traceback
from pathlib import Path

from bridge.errors import InputError, RunError
from bridge.process import tune_process
from bridge.study.runs import keys
from netsim_adapters.system.processes import end_with_parent


def main(scratch: Path, out: Path) -> None:
    tune_process()
    end_with_parent()
    try:
        _check_inputs(scratch)
        _run(scratch, out)
        _check_inputs(scratch)
        outcome = {"status": "ok"}
    except (InputError, RunError) as error:
        outcome = {
            "status": "failed",
            "error": str(error).removeprefix(f"{scratch / 'config.json'}: "),
        }
    except Exception as error:
        traceback.print_exc()
        outcome = {"status": "failed", "error": f"{type(error).__name__}: {error}"}
    (scratch / "outcome.json").write_text(json.dumps(outcome), "utf-8")


def _run(scratch: Path, out: Path) -> None:
    from bridge.scripts.files import work_in_copy
    from bridge.scripts.running import run  # only now, in a tuned process

    if copy := json.loads((scratch / "expected.json").read_bytes())["copy"]:
        work_in_copy(Path(copy))
    last = 0.0

    def pulse(*_: object) -> None:
        nonlocal last
        if time.monotonic() - last > 0.1:
            last = time.monotonic()
            (scratch / "pulse").touch()

    run(scratch / "config.json", {"channel.threaded": False}, out=out, progress=pulse)


def _check_inputs(scratch: Path) -> None:
    """A result must not be filed under the key of other inputs than it came from."""
    expected = json.loads((scratch / "expected.json").read_bytes())
    if keys.code_digest() != expected["code"]:
        raise RunError(
            "v2x-bridge, an installed app or a library is not what the sweep started with. "
            "Start the sweep again; on a cluster, install the same versions on every worker."
        )
    for name, digest in expected["files"].items():
        if not Path(name).is_file() or keys.file_digest(Path(name)) != digest:
            raise RunError(f"{name} changed during the sweep. Start the sweep again.")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
