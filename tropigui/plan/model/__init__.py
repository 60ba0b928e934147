"""The plan as immutable columns: its fields, its outline, and what it must satisfy."""
