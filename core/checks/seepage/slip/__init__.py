"""Circular slip by the method of slices. Start at verdict.py."""
