"""Structural walls: axial load with bending, shear and boundary elements."""
