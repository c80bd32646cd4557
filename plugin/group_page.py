"""A further group's own figure of the selected section."""

from __future__ import annotations

from ..core.base.language import tr
from ..core.checks.group_figures import GROUP_FIGURES
from ..core.checks.run import findings_of
from ..core.drawing.scene import Scene
from .scene_view import SceneView
from .study import Study


class GroupPage(SceneView):
    def __init__(self, group: str, study: Study) -> None:
        super().__init__(self._figure)
        self.group, self._study = group, study
        study.changed.connect(self.redraw)

    def _figure(self, width: float, height: float) -> Scene | str:
        section, solved = self._study.section, self._study.solved
        if not (section and solved):
            return tr("Solving…") if self._study.busy else ""
        drawn = solved.details.get(self.group) and GROUP_FIGURES[self.group](
            section, solved, width, height
        )
        reasons = (finding.reason for finding in findings_of(self.group, solved.findings))
        return drawn or "\n".join(dict.fromkeys(reasons))
