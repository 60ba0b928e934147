"""Primavera P6's XER and XML files."""
