"""Fields and links as the text that people read and type."""
