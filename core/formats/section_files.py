"""Public names for section files on disk. They are written in core/checks/section_files.py."""

from ..checks.section_files import read_section, write_section

__all__ = ["read_section", "write_section"]  # no-tr
