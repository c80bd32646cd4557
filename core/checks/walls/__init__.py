"""Self-standing levees under overflow."""
