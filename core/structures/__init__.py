"""Walls and sabo dams checked by themselves, from their files or from a layer."""
