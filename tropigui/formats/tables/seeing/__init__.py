"""A sheet as a person sees it: its blocks, its header, and the chart drawn in its cells."""
