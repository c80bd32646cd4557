"""The ground: surveys and DEMs, and the levee's crest and toes in them."""
