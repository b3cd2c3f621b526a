"""Boolean networks: analyses of published ones, null models, and random networks."""
