"""The cheapest way to cut durations so that a plan is on time, and its cost for each finish."""
