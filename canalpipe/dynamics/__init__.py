"""What a model does over time, against what its null models do."""
