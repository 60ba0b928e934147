"""What the cells of a table's columns mean, when all of them are taken together."""
