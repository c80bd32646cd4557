"""Circular slip by the method of slices."""
