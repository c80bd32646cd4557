"""Sabo gravity dams (砂防堰堤), after 砂防技術指針 第2編第1章, whose clauses the docstrings cite.
Start at check.py: flows.py has the design flows, loads.py the forces, stability.py the checks."""
