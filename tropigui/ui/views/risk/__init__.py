"""Risk in the window: the spread and the risks, and what the simulated runs say."""
