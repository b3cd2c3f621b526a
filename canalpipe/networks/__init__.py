"""Random networks: drawing them, and their exact means."""
