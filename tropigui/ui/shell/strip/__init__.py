"""The answer strip, which stays above every view."""
