"""Which borings speak for a place on a levee, and the layers that they give a section."""
