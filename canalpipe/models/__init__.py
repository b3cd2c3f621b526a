"""Models and wirings, their analyses, and their null models."""
