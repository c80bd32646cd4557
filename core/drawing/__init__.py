"""Figures as plain shapes, SVG, page markup, and the parts of a map style."""
