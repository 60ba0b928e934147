"""What commands are made of: actions, long menus, and what a view offers to the window."""
