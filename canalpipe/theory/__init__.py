"""Counts and probabilities from one set of formulas. Pure: reads and writes no files."""
