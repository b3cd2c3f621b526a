"""The files that users bring: models and tables."""
