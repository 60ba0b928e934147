"""A plan's tasks and links as cells of text, with no widget."""
