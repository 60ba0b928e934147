"""The window's menus."""
