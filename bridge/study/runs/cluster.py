"""Runs on a Dask cluster."""

import uuid
import warnings
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import CancelledError
from typing import Any

from bridge.errors import InputError, RunError
from bridge.study.runs import shipping
from bridge.study.runs.folder import SweepFolder
from bridge.study.runs.job import Job, Outcome

CONNECT_S = 10


def run_on_cluster(
    jobs: Sequence[Job],
    folder: SweepFolder,
    timeout: float,
    address: str,
    say: Callable[[str], None],
) -> Generator[tuple[Job, Outcome], None, None]:
    """Each job as it ends. Dask gives the runs of a worker that dies to another."""
    with _connect(address) as client:
        from distributed import as_completed

        if not client.nthreads():
            say(f"Waiting for workers to join {address}.")
        futures = _submit(client, jobs, timeout)
        for future in as_completed(list(futures), loop=client.loop):
            job = futures.pop(future)
            try:
                outcome, results = future.result()
            except CancelledError:
                raise RunError(
                    f"The Dask scheduler at {address} is gone. Finished runs are kept: "
                    "start the sweep again to resume."
                ) from None
            except Exception as error:
                outcome = Outcome("crashed", f"On the worker: {type(error).__name__}: {error}")
            else:
                shipping.unpack(results, folder.run_folder(job.key))
            future.release()
            yield job, outcome


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "--scheduler needs Dask. In the v2x-bridge folder: pip install '.[dask]'"
        ) from None
    try:
        return Client(address, timeout=CONNECT_S, set_as_default=False)
    except ValueError as error:
        raise InputError(f"--scheduler {address}: {error}. Write tcp://HOST:PORT.") from None
    except OSError:
        raise RunError(
            f"No Dask scheduler answers at {address}. Start one with `dask scheduler`, "
            "or leave out --scheduler to use this machine."
        ) from None


def _submit(client: Any, jobs: Sequence[Job], timeout: float) -> dict[Any, Job]:
    sweep = uuid.uuid4().hex
    inputs: dict[tuple[str, ...], Any] = {}
    futures = {}
    for order, job in enumerate(jobs):
        if (files := tuple(job.files)) not in inputs:
            # A task, unlike scattered data, outlives the worker that holds its result.
            with warnings.catch_warnings(action="ignore", category=UserWarning):
                inputs[files] = client.submit(bytes, shipping.pack_inputs(job), pure=False)
        key = f"run-{job.key}-{sweep}"
        future = client.submit(_task, job, inputs[files], timeout, key, key=key, priority=-order)
        futures[future] = job
    return futures


def _task(job: Job, inputs: bytes, timeout: float, key: str) -> tuple[Outcome, bytes]:
    from distributed import get_worker

    tasks = get_worker().state.tasks

    def stopped() -> bool:
        """Dask cannot interrupt a task, so it only marks one that nobody waits for."""
        return key not in tasks or tasks[key].state == "cancelled"

    return shipping.execute_shipped(job, inputs, timeout, stopped)
