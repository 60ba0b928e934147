"""The schedule sheet: the task table beside the Gantt chart."""
