"""Solving sections on a Dask cluster, whose workers have the same Teibo installed."""

from __future__ import annotations

import logging
from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import ExitStack
from typing import Any

from ..core.base.language import input_error, mark
from ..core.batch.cache import solver_version
from ..core.batch.jobs import Runner, failed, run_job

CONNECT_TIMEOUT_S = 10


def cluster_runner(address: str, stack: ExitStack) -> Runner:
    """Connects at once, so that a wrong address is refused before any work is done."""
    try:
        import distributed
    except ImportError:
        raise input_error(
            "--scheduler needs Dask: in Teibo's folder, run pip install '.[cluster]'"
        ) from None
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        client = stack.enter_context(distributed.Client(address, timeout=CONNECT_TIMEOUT_S))
    except (OSError, ValueError) as error:
        raise input_error(
            "{address}: no Dask scheduler answers there ({error})", address=address, error=error
        ) from None

    def run(jobs: Sequence[str]) -> Iterator[tuple[int, str]]:
        # The scheduler itself hands a lost worker's jobs to another.
        futures = client.map(_run_as_version, list(jobs), version=solver_version(), retries=1)
        places = {future.key: index for index, future in enumerate(futures)}
        for future in distributed.as_completed(futures):
            index = places[future.key]
            yield index, _answer(future, jobs[index], address)

    return run


def _run_as_version(job: str, version: str) -> str:
    if version != solver_version():
        return failed(job, mark("a cluster worker has another version of Teibo"))
    return run_job(job)


def _answer(future: Any, job: str, address: str) -> str:
    try:
        return str(future.result())
    except CancelledError:
        raise input_error(
            "{address}: the scheduler was lost; run again to resume", address=address
        ) from None
    except Exception as error:  # whatever the worker raised, or its repeated death
        return failed(job, mark("the cluster could not solve it: {error}"), error=error)
