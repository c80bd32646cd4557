"""Transient saturated-unsaturated seepage by linear finite elements."""
