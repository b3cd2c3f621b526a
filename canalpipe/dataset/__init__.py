"""The published tables: declaring, computing, writing, publishing and loading them."""
