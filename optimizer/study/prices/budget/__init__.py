"""Reads a builder's budget, or a plain price list, as the prices of a study."""
