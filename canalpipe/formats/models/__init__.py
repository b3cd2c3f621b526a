"""From lines or XML to a model, with a file for each format."""
