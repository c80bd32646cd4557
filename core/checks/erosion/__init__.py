"""Erosion (侵食): of the grass, of the berm, and of revetments. Start at check.py: site.py
describes the channel, flow.py finds the velocity, and formulas.py holds the design formulas."""
