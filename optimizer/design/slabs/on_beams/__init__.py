"""Slabs on beams or walls: their panels, overhangs and secondary beams."""
