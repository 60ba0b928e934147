"""The panels around the views: explanations, details and sync groups."""
