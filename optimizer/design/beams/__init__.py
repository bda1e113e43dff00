"""Beams. `designer.py` lists the steps, and each step is in the file of its name.

Arrays are (candidates, marks), or (candidates, lines) where a name or a comment says so. A line is
the spans that share their bars over the supports. Arrays "by kind" have a first axis of two:
without the earthquake, then with it. Clause numbers are those of ACI 318-19.
"""
