"""Painting the graph on any device."""
