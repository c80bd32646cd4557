"""How the core reports to whoever runs it."""

from __future__ import annotations

from collections.abc import Iterable

from .language import tr


class Feedback:
    """Collects warnings. The shells add a progress display, and cancel by raising from it."""

    def __init__(self, earlier: Iterable[str] = ()) -> None:
        self.warnings = list(earlier)

    def warn(self, text: str, /, **values: object) -> None:
        """Give a warning once, worded as by `tr`."""
        text = tr(text, **values)
        if text not in self.warnings:
            self.warnings.append(text)
            self.show(text)

    def show(self, text: str) -> None:
        """Display a warning that has not been given before."""

    def progress(self, stage: str, done: int, total: int) -> None:
        """Called often; may raise Cancelled."""

    def stop_if_cancelled(self) -> None:
        """Called before anything is written; may raise Cancelled."""
