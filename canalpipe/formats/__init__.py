"""The files that users bring: models and truth tables."""
