"""Sluices and culverts (樋門・樋管), which no cross-section represents. Start at check.py; layer.py
reads them, and river.py places them on the levees."""
