"""What the page is made of: matrices, formulas, sliders and bars, at any zoom."""
