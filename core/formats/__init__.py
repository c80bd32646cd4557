"""Users' files and layers, read into the types of the core."""
