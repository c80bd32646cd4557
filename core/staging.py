"""Results are written beside their target and moved into place, so an earlier one stays whole."""

from __future__ import annotations

import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from .errors import InputError


def check_target(target: Path, inputs: Iterable[Path] = ()) -> None:
    """Refuse, before any work is done, a GeoPackage that cannot or must not be written."""
    if target.suffix.lower() != ".gpkg":
        raise InputError(f"{target}: the result is a GeoPackage, so its name must end in .gpkg")
    if target.is_dir():
        raise InputError(f"{target}: it is a folder")
    if target.exists() and any(os.path.isfile(path) and target.samefile(path) for path in inputs):
        raise InputError(f"{target}: it is also an input, and would be overwritten")
    _scratch_beside(target).rmdir()


@contextmanager
def staged(target: Path) -> Iterator[Path]:
    """Yields a path to write; on success that file replaces the target."""
    scratch = _scratch_beside(target)
    try:
        yield scratch / target.name
        try:
            os.replace(scratch / target.name, target)
            # An old file's journal would be replayed into the new one.
            for suffix in ("-wal", "-shm", "-journal"):
                Path(f"{target}{suffix}").unlink(missing_ok=True)
        except OSError as error:
            raise InputError(
                f"{target}: it cannot be replaced ({error.strerror}); is it open in a program?"
            ) from None
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _scratch_beside(target: Path) -> Path:
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        return Path(tempfile.mkdtemp(prefix=".teibo-", dir=target.parent))
    except OSError as error:
        raise InputError(f"{target}: its folder cannot be written ({error.strerror})") from None
