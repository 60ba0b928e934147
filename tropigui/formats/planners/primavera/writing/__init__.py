"""Writing XER, afresh or back into the file that a plan came from."""
