"""Self-standing levees (自立型) under overflow; bare clauses are of the reference in criteria.py.
Start at check.py: model.py is the wall, and double.py and concrete.py check the two families."""
