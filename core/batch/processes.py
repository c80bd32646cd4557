"""Running jobs in worker processes.

They are plain interpreters fed over pipes. `multiprocessing` would start further copies of QGIS on
Windows and macOS, and its `set_executable` would change that for every other plugin too.
Only this package's own worker is started, with no shell and none of the user's text.
"""

from __future__ import annotations

import contextlib
import os
import queue
import subprocess  # nosec B404
import sys
import threading
from collections.abc import Iterator, Sequence
from pathlib import Path

from ..base.feedback import Feedback
from ..base.language import mark
from .jobs import failed, run_job

FEWEST_JOBS = 6  # for each worker; fewer are done sooner than it starts
EARLY_WORKERS = 4
START_TIMEOUT_S = 60.0
TRIES = 2
_ONE_THREAD = dict.fromkeys(
    ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)


def cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def find_python() -> str | None:
    """This Python's own interpreter; inside QGIS, `sys.executable` may be QGIS."""
    version = f"python{sys.version_info.major}.{sys.version_info.minor}"
    running, prefix = Path(sys.executable or "."), Path(sys.exec_prefix)
    candidates = [
        running,
        prefix / "python.exe",
        *(folder / version for folder in (prefix / "bin", running.parent, running.parent / "bin")),
    ]
    found = (path for path in candidates if path.name.lower().startswith("python"))
    return next((str(path) for path in found if path.is_file()), None)


class Processes:
    """A `Runner` with worker processes. Whatever they cannot take is done in this process.

    Even one `slow` job goes to a worker, where it can be stopped at once.
    """

    def __init__(
        self, count: int, feedback: Feedback, python: str | None = None, slow: bool = False
    ) -> None:
        self._count, self._feedback, self._slow = count or cores(), feedback, slow
        self._python = python or find_python()
        self._started: list[subprocess.Popen[str]] = []
        self._spare: list[subprocess.Popen[str] | None] = []
        self._lock = threading.Lock()
        self._stopping = False

    def __enter__(self) -> Processes:
        """Have the first workers load their libraries while the inputs are being read."""
        if self._count > 1:
            self._spare = [self._launch() for _ in range(min(self._count, EARLY_WORKERS))]
        return self

    def __exit__(self, *_: object) -> None:
        self._stop()

    def __call__(self, jobs: Sequence[str]) -> Iterator[tuple[int, str] | None]:
        waiting: queue.SimpleQueue[tuple[int, str]] = queue.SimpleQueue()
        for item in enumerate(jobs):
            waiting.put(item)
        count = min(self._count, len(jobs) // (1 if self._slow else FEWEST_JOBS))
        if count > (0 if self._slow else 1):
            yield from self._in_workers(waiting, count)
            if not waiting.empty():
                self._feedback.warn("Worker processes did not start; one process does the work")
        while not waiting.empty():
            index, job = waiting.get()
            yield index, run_job(job)

    def _in_workers(
        self, waiting: queue.SimpleQueue[tuple[int, str]], count: int
    ) -> Iterator[tuple[int, str] | None]:
        answers: queue.SimpleQueue[tuple[int, str] | None] = queue.SimpleQueue()
        self._stopping = False
        threads = [
            threading.Thread(target=self._serve, args=(waiting, answers), daemon=True)
            for _ in range(count)
        ]
        for thread in threads:
            thread.start()
        try:
            while count:
                try:
                    answer = answers.get(timeout=0.2)
                    count -= answer is None
                    yield answer
                except queue.Empty:
                    yield None
        finally:
            self._stop(threads)

    def _stop(self, threads: Sequence[threading.Thread] = ()) -> None:
        with self._lock:
            self._stopping = True
            for process in self._started:
                process.kill()
        for thread in threads:
            thread.join()
        for process in self._started:
            # Closing flushes, which fails on the pipe of a worker that was killed.
            with contextlib.suppress(OSError), process:
                pass
        self._started.clear()
        self._spare.clear()

    def _serve(
        self,
        waiting: queue.SimpleQueue[tuple[int, str]],
        answers: queue.SimpleQueue[tuple[int, str] | None],
    ) -> None:
        """Keep one worker busy, replacing it if it dies. None marks this thread's end."""
        try:
            process = self._start()
            while process:
                index, job = waiting.get_nowait()
                answer = ""
                for _ in range(TRIES):
                    if process and not (answer := _ask(process, job)):
                        process = self._start()
                    if answer:
                        break
                if process:
                    answers.put(
                        (index, answer or failed(job, mark("its worker process died twice")))
                    )
                else:
                    waiting.put((index, job))
        except queue.Empty:
            return
        finally:
            answers.put(None)

    def _start(self) -> subprocess.Popen[str] | None:
        """A worker that has proved it runs, or None."""
        with self._lock:
            process = self._spare.pop() if self._spare else self._launch()
        if process is None:
            return None
        timer = threading.Timer(START_TIMEOUT_S, process.kill)
        timer.start()
        ready = process.stdout is not None and "ready\n" in process.stdout
        timer.cancel()
        return process if ready else None

    def _launch(self) -> subprocess.Popen[str] | None:
        if self._stopping or not self._python:
            return None
        package_parent = Path(__file__).parents[__name__.count(".")]
        path = os.pathsep.join([str(package_parent), *filter(None, sys.path)])
        try:
            process = subprocess.Popen(  # nosec B603
                [self._python, "-m", f"{__package__}.worker"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                text=True,
                errors="replace",
                cwd=package_parent,
                env={**os.environ, **_ONE_THREAD, "PYTHONPATH": path},
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError:
            return None
        self._started.append(process)
        return process


def _ask(process: subprocess.Popen[str], job: str) -> str:
    """The worker's answer, or nothing if it died."""
    if process.stdin is None or process.stdout is None:
        return ""
    try:
        process.stdin.write(job + "\n")
        process.stdin.flush()
        answer = process.stdout.readline()
    except OSError:
        return ""
    return answer.strip() if answer.endswith("}\n") else ""
