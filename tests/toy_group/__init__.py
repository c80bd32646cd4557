"""A made-up group of checks, to copy from: is the crest wide enough for a patrol road?

It runs only inside core/checks, where tests/in_qgis/test_toy_group.py puts a copy of it.
"""
