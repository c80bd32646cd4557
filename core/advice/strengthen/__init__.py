"""The smallest countermeasures (対策工) that pass."""
