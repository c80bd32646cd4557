"""Finding the water level at which each levee first fails."""

from __future__ import annotations

from ..advice.kinds import ADVICE_KINDS, DANGER
from ..advice.wording import SEEPAGE_ONLY, level_text
from ..base.language import mark
from .asking import Printing, question_command

COMMAND = question_command(
    DANGER,
    algorithm="dangerous_level",
    title=mark("Find dangerous water levels"),
    help=(ADVICE_KINDS[DANGER].text, SEEPAGE_ONLY),
    printing=Printing(lambda found: (level_text(found), found["reason"])),
)
