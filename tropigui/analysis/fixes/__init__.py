"""Edits that would end a conflict or improve a schedule, each tried by solving."""
