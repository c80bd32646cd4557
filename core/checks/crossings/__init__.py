"""Sluices and culverts (樋門・樋管), for which no cross-section speaks."""
