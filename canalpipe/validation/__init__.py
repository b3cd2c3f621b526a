"""Independent routes to the published numbers.

This package reads the tables from disk, and imports none of the code that computed or wrote them.
"""
