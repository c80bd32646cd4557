"""The five steps: reaches, sub-reaches, sections, their checks, and verdicts on the line."""
