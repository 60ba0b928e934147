"""What the user states: tasks, links, time values and the calendar."""
