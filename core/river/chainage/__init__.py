"""Centerlines and the official km along them."""
