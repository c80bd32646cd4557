"""Verification problems and timings. They are not part of the installed package."""
