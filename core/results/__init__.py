"""The result GeoPackage: what it holds, and how it is read back."""
