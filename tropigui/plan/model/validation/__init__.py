"""What a plan may hold: each value by its kind, and the plan as a whole."""
