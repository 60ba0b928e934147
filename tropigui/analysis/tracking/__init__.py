"""A plan under way: what is due, how history differs from the rules, and from a baseline."""
