"""Progress and warnings, on standard error."""

from __future__ import annotations

import sys
from typing import Any

from tqdm import tqdm

from ..core.advice.kinds import ADVICE_KINDS
from ..core.base.feedback import Feedback
from ..core.base.language import tr
from ..core.batch.check_all import STAGE
from ..core.commands.lines import warning_line

_BAR = "{desc} {percentage:3.0f}%|{bar:30}| {n}/{total} [{elapsed}<{remaining}]"
_LONG = (STAGE, *(question.stage for question in ADVICE_KINDS.values()))


class Console(Feedback):
    """One bar for each stage that takes a while. Into a log, it writes seldom."""

    def __init__(self) -> None:
        super().__init__()
        self._stage = ""
        self._bar: Any = None

    def show(self, text: str) -> None:
        tqdm.write(warning_line(text), file=sys.stderr)

    def progress(self, stage: str, done: int, total: int) -> None:
        if self._bar is None or stage != self._stage:
            self.close()
            self._stage = stage
            self._bar = tqdm(
                desc=tr(stage),
                total=total,
                initial=done,
                disable=stage not in _LONG and not sys.stderr.isatty(),
                delay=0.5,
                leave=stage in _LONG,
                mininterval=0.1 if sys.stderr.isatty() else 10,
                bar_format=_BAR,
            )
        self._bar.update(done - self._bar.n)
        if done == total:
            self.close()

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
        self._bar = None

    def __enter__(self) -> Console:
        return self

    def __exit__(self, *_: Any) -> None:
        self.close()
