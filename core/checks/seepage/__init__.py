"""Seepage (浸透): slip, piping and uplift through a flood. Start at check.py: flow/ solves the
seepage, slip/ searches the circles, and piping.py and uplift.py read the heads at the toe."""
