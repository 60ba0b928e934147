"""A sheet as a person sees it: its blocks and charts, its header, and its columns."""
