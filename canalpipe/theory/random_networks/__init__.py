"""What random networks do: their density, their regime, and their numbers of short cycles."""
