"""The checks, one folder a subject: a Section in, Findings out."""
