"""A study's unit prices: where they are read from, and whether they are plausible."""
