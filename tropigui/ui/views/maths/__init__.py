"""The paper's matrices and vectors, as a grid that can be read, typed into and copied."""
