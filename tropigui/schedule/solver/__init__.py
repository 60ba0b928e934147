"""A plan's rules as a graph, and the search for θ in it."""
