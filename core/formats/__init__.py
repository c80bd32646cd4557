"""Import paths that earlier releases made public. The code itself is elsewhere."""
