"""What the groups' readers are given."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..base.feedback import Feedback
from ..checks.settings import CheckSettings
from ..io.frame import Frame
from ..io.layers import Layer
from .levee import Levee
from .settings import RiverSettings


@dataclass(frozen=True)
class Given:
    levees: Sequence[Levee]
    layers: Mapping[str, Layer]  # by input name
    frame: Frame
    river: RiverSettings
    check: CheckSettings
    feedback: Feedback
