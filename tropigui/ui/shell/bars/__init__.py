"""The bars round the plan: above it, to its left and under it."""
