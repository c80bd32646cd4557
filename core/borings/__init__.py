"""Boring logs: their readers, soil names, soil tests and soil constants."""
