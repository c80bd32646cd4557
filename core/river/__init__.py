"""What is known along a river: chainage, design conditions, terrain, soils and overlays."""
