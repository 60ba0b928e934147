"""The views besides the plan itself. Each installs itself in a window."""
