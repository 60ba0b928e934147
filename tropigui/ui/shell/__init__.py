"""What surrounds the views: menus, files, exports, the clipboard and recovery."""
