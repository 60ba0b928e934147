"""The graph's cards, boxes and arrows and their geometry, with no widget."""
