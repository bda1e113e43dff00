"""Columns: axial load with biaxial bending, shear and confinement."""
