"""The checks: a Section in, Findings out."""
