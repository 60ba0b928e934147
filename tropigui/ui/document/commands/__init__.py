"""Named, undoable edits that views and menus share. Each may raise `PlanError`."""
