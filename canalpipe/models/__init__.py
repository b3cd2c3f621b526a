"""Boolean network models: published ones in, random ones out."""
