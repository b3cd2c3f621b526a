"""The published dataset: its config, its tables and plots, and how it is written and read."""
