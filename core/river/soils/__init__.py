"""Which borings represent a place on a levee, and the layers that they give its section."""
