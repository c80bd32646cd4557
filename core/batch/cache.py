"""Answers kept on disk by the job's content and the solver's version."""

from __future__ import annotations

import contextlib
import hashlib
import os
import sqlite3
import time
from functools import cache
from pathlib import Path

from ..base.feedback import Feedback
from ..base.language import CATALOGS

KEEP_DAYS = 60
_SCHEMA = "CREATE TABLE IF NOT EXISTS answers (key TEXT PRIMARY KEY, answer, digest)"  # no-tr


@cache
def solver_version() -> str:
    """A hash of the core's source and wording, so that changed code never gets an old answer."""
    sources = sorted(Path(__file__).parents[1].rglob("*.py"))
    digest = hashlib.sha256()
    for path in (*sources, *CATALOGS):
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


def cache_path(project: str) -> Path:
    """The user's cache file for a project, such as the path of its result."""
    home = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    folder = Path(home or os.path.expanduser("~/.cache")) / "teibo"
    with contextlib.suppress(OSError):
        for old in folder.glob("*.sqlite"):
            if old.stat().st_mtime < time.time() - KEEP_DAYS * 86400:
                old.unlink()
    return folder / f"{hashlib.sha256(os.fsencode(project)).hexdigest()[:16]}.sqlite"


class Cache:
    """Answers on disk, each committed as it comes, so that a killed run resumes. A cache that
    cannot be used costs only time."""

    def __init__(self, path: Path | None, feedback: Feedback) -> None:
        self._path, self._feedback = path, feedback
        self._database: sqlite3.Connection | None = None
        if path is None:
            return
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            self._database = sqlite3.connect(path, isolation_level=None, timeout=10)
        except (OSError, sqlite3.Error) as error:
            self._give_up(error)
        self._run("PRAGMA synchronous = OFF")  # no-tr
        self._run(_SCHEMA)

    def get(self, job: str) -> str | None:
        rows = self._run("SELECT answer, digest FROM answers WHERE key = ?", _digest(job))  # no-tr
        sound = rows and _digest(str(rows[0][0])) == rows[0][1]
        return rows[0][0] if sound else None

    def put(self, job: str, answer: str) -> None:
        row = _digest(job), answer, _digest(answer)
        self._run("REPLACE INTO answers VALUES (?, ?, ?)", *row)  # no-tr

    def close(self) -> None:
        if self._database:
            self._database.close()
        self._database = None

    def _run(self, statement: str, *values: str) -> list[tuple[str, str]]:
        try:
            return self._database.execute(statement, values).fetchall() if self._database else []
        except sqlite3.Error as error:
            self._give_up(error)
            return []

    def _give_up(self, error: Exception) -> None:
        self.close()
        self._feedback.warn(
            "{file}: the cache cannot be used ({error}); going on without",
            file=self._path,
            error=error,
        )


def _digest(text: str) -> str:
    return hashlib.sha256((solver_version() + text).encode()).hexdigest()
