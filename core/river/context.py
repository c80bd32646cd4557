"""The data from which a group of checks reads its inputs along a river."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..base.feedback import Feedback
from ..io.frame import Frame
from ..io.layers import Layer
from .levee import Levee
from .settings import RiverSettings


@dataclass(frozen=True)
class RiverContext:
    """The levees with their terrain and soils, and the layers that the user has given."""

    levees: Sequence[Levee]
    layers: Mapping[str, Layer]  # by input name
    frame: Frame
    river: RiverSettings
    feedback: Feedback
