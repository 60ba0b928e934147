"""The open plan: undo, selection, filter, background solving, files and autosave."""
