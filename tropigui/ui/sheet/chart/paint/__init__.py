"""Painting a Gantt chart on any device."""
