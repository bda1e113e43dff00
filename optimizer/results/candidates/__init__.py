"""Every evaluated candidate: its quantities, its storage, and the shortlist of the best."""
