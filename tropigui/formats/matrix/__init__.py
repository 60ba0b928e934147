"""Matrices as text: tables, NumPy source and LaTeX."""
