"""Seepage (浸透): slip, piping and uplift through a flood."""
