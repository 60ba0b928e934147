"""Progress and baselines in the window. None of it shows until it is asked for."""
