"""What a cross-section is: ground, soils, loads, and its file."""
