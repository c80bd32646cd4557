"""Checking many sections: in worker processes, and with a cache."""
