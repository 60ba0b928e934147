"""The searches for a good order, and for the proof that none is better."""
