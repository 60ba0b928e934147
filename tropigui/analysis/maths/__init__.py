"""A plan in the paper's terms: its matrices, their stars, Lemma 2, and edits through them."""
