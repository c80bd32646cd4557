"""A further group's own figure of the selected section."""

from __future__ import annotations

from ..core.base.language import tr
from ..core.checks.groups import GROUPS
from ..core.drawing.scene import Scene
from .preview import SectionPreview
from .scene_view import SceneView


class GroupPage(SceneView):
    def __init__(self, group: str, preview: SectionPreview) -> None:
        super().__init__(self._figure)
        self.group, self._preview = group, preview
        preview.changed.connect(self.redraw)

    def _figure(self, width: float, height: float) -> Scene | str:
        section, solved = self._preview.section, self._preview.solved
        if not (section and solved):
            return tr("Solving…") if self._preview.busy else ""
        outcome, draw = solved.outcome(self.group), GROUPS[self.group].figure
        drawn = draw(section, outcome, width, height) if draw and outcome.detail else None
        reasons = (finding.reason for finding in outcome.findings)
        return drawn or "\n".join(dict.fromkeys(reasons))
