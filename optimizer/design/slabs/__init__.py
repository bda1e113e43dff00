"""Floors: slabs on beams, with their overhangs and secondary beams, and flat slabs.

Start at `designer.py`. The files here design a strip one metre wide, of any kind of slab, in the
order that `reinforcement.py` gives. `on_beams/` and `flat/` find each kind's strips and their
forces, and add the checks that only it has. `analysis/` has the mechanics of slabs on beams.
"""
