"""Flat slabs: their column and middle strips, and punching at their supports."""
