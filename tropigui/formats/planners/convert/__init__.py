"""From what another planner's file says to a plan that opens on its dates."""
