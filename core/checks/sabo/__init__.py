"""Sabo gravity dams."""
