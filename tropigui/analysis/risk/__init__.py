"""How sure the dates are: many runs of a plan with drawn durations, carried through it at once."""
