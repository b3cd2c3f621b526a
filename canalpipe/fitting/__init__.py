"""The rules of a network that fit measured states."""
