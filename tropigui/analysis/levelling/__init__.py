"""Choosing the order in which tasks take shared resources, and stating it as links."""
