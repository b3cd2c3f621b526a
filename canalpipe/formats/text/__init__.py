"""From bytes to numbered lines: opening, decoding and limits."""
