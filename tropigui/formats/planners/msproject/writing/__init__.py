"""Writing MS Project XML, afresh or back into the file that a plan came from."""
