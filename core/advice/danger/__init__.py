"""The dangerous water level: the flood peak at which a check first fails."""
