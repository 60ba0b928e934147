"""The mouse and the keyboard on the Gantt chart."""
