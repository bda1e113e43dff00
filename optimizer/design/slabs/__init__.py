"""Floors: slabs on beams, their overhangs and secondary beams, and flat slabs."""
