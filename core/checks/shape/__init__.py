"""Shape (形状): freeboard, crest width and slopes against 河川管理施設等構造令. Start at check.py:
outline.py measures the levee, and findings.py compares it with the limits."""
