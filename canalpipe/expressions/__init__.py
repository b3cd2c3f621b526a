"""A rule as text: parsing it, evaluating it, its decision diagram, and printing it."""
