"""The Gantt view and its slider. `painter` and all that it imports know no widget."""
