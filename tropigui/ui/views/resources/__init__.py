"""Resources in the window: their table, their loads, and levelling."""
