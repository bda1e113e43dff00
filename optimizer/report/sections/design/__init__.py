"""The section on the designs: one tab for each scenario, and a file for each of its parts."""
