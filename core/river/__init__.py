"""Along the river: chainage, reaches, overlays, sections and verdicts."""
