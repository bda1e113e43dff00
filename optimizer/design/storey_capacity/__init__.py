"""Each storey's lateral strength at collapse, for a code that requires it."""
