"""Beams: flexure, shear, deflection and detailing."""
