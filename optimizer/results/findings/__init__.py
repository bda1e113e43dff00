"""What a result concludes from its designs: fronts, comparisons, savings, and advice on the ranges."""
