"""Sluices and culverts (樋門・樋管), which no cross-section represents. Start at check.py; river.py
reads them, and places them on the levees."""
