"""What the Snakemake workflow needs: its scratch folder, its jobs' frame, and a way to start it."""
