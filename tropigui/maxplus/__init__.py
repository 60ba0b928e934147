"""Max-plus algebra on NumPy arrays."""
