"""The engineer's decisions: splits, merges, pins, overrides, edits and declarations."""
