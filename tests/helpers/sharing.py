"""What saves the tests time: shared answers and results, and a command that starts warm."""

import fcntl
import multiprocessing
import os
import runpy
import shutil
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

from teibo.core.batch import cache, check_all

_MODULES = ("main", "arguments", "host", "opening", "writing", "exporting")
_WARM = multiprocessing.get_context("forkserver")
_WARM.set_forkserver_preload([f"teibo.cli.{name}" for name in _MODULES])


def _shared(name):
    """In a folder that is new for each run. The lanes of scripts/test have the same one."""
    return Path(os.environ["TEIBO_TEST_SHARED"], name)


def _common_cache(_, feedback):
    return cache.Cache(_shared("answers.sqlite"), feedback)


@contextmanager
def reusing(wanted=True):
    """Within this, a batch does not solve a section that another test has solved."""
    before, check_all.Cache = check_all.Cache, _common_cache if wanted else cache.Cache
    try:
        yield
    finally:
        check_all.Cache = before


def made_once(name, make):
    """The folder that `make` has filled, for this lane or for an earlier one."""
    folder, done = _shared(name), _shared(f"{name}.done")
    with open(_shared(f"{name}.lock"), "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not done.exists():
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            with reusing():
                make(folder)
            done.touch()
    return folder


def run_warm(arguments, cwd=None):
    """`python -m teibo`, in a process forked from one that has loaded the libraries."""
    place = os.fspath(cwd or Path.cwd()), dict(os.environ)
    with tempfile.TemporaryDirectory() as name:
        streams = Path(name, "out"), Path(name, "err")
        reuse = check_all.Cache is _common_cache
        process = _WARM.Process(target=_command, args=(arguments, *place, streams, reuse))
        process.start()
        process.join(600)
        process.kill()
        process.join()
        printed = (path.read_text() for path in streams)
        return subprocess.CompletedProcess(arguments, process.exitcode, *printed)


def _command(arguments, cwd, environment, streams, reuse):
    os.chdir(cwd)
    os.environ.clear()
    os.environ.update(environment)
    for number, path in enumerate(streams, 1):
        os.dup2(os.open(path, os.O_WRONLY | os.O_CREAT), number)
    sys.argv[1:] = arguments
    with reusing(reuse):
        runpy.run_module("teibo", run_name="__main__")
