"""Takes candidates through one scenario: loads, modal analysis, seismic demand, member forces and
design. Start with `evaluator.py`."""
