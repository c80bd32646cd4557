"""Results are written beside their target and moved into place, so an earlier one stays whole."""

from __future__ import annotations

import os
import shutil
import sqlite3
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from ..base.language import input_error, tr

_LOCKED = (5, 6)  # SQLITE_BUSY and SQLITE_LOCKED


def is_database(path: Path) -> bool:
    """Whether it is an SQLite file, as a GeoPackage is."""
    if not os.path.isfile(path):
        return False
    try:
        with closing(sqlite3.connect(path, timeout=0)) as database:
            database.execute("PRAGMA schema_version")  # no-tr
    except sqlite3.Error as error:  # one that is locked or damaged still is
        return "not a database" not in str(error)  # no-tr
    return True


def check_target(target: Path, inputs: Iterable[tuple[str, Path]] = ()) -> None:
    """Refuse, before any work is done, a GeoPackage that cannot or must not be written."""
    if target.suffix.lower() != ".gpkg":
        raise input_error(
            "{file}: the result is a GeoPackage, so its name must end in .gpkg", file=target
        )
    if target.is_dir():
        raise input_error("{file}: it is a folder", file=target)
    paths = (path for name, path in inputs if name != "decisions")  # the new result holds those
    if target.exists() and any(os.path.isfile(path) and target.samefile(path) for path in paths):
        raise input_error("{file}: it is also an input, and would be overwritten", file=target)
    _scratch_beside(target).rmdir()


@contextmanager
def staged(target: Path) -> Iterator[Path]:
    """Yields a path to write; on success that file replaces the target."""
    scratch = _scratch_beside(target)
    try:
        yield scratch / target.name
        try:
            _replace(scratch / target.name, target)
        except (OSError, sqlite3.Error) as error:
            raise input_error(
                "{file}: it cannot be replaced ({cause}); is it open in a program?",
                file=target,
                cause=getattr(error, "strerror", error),
            ) from None
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _replace(new: Path, target: Path) -> None:
    try:
        os.replace(new, target)
    except PermissionError:  # Windows replaces no file that is open, as a layer's is
        if target.suffix.lower() != ".gpkg" or not is_database(target):
            raise
        copy_database(new, target)
    else:
        # An old file's journal would be replayed into the new one.
        for suffix in ("-wal", "-shm", "-journal"):
            Path(f"{target}{suffix}").unlink(missing_ok=True)


def copy_database(new: Path, target: Path, patience_s: float = 10) -> None:
    """Put one database's contents in place of another's, in a single transaction."""

    def give_up_if_locked(status: int, *_: int) -> None:
        if status in _LOCKED:  # Python would try for ever
            raise sqlite3.OperationalError(tr("another program is writing to it"))

    held = sqlite3.connect(target, timeout=patience_s)
    with closing(held), closing(sqlite3.connect(new)) as source:
        source.backup(held, progress=give_up_if_locked)
        held.execute("PRAGMA wal_checkpoint")  # no-tr


def _scratch_beside(target: Path) -> Path:
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        return Path(tempfile.mkdtemp(prefix=".teibo-", dir=target.parent))
    except OSError as error:
        raise input_error(
            "{file}: its folder cannot be written ({cause})", file=target, cause=error.strerror
        ) from None
