"""Models, wirings and null models."""
