"""What the titles and the contents of columns say about their fields."""
