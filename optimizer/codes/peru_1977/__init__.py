"""Peru: the code of 1977, for comparison only."""
