"""The inspector: what is selected, or the answer, with its reasons and its fields."""
