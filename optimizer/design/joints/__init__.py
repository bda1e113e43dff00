"""Beam-column joints: the beams' moments, joint shear, and the strong column-weak beam rule.

Arrays are (candidates, joints). A joint is listed once for each axis along which beams can yield
against it. Clause numbers are those of ACI 318-19.
"""
