"""From a plan to its optimal schedules, or to the conflict that rules them out."""
