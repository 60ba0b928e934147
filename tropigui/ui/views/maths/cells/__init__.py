"""The entries of each matrix: their values, their meanings and how they are edited."""
