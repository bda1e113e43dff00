"""Beam-column joints: their shear, and the strengths of the beams that meet there."""
