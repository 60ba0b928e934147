"""The task and link tables: `cells` gives their text, a model their order, a view the keys."""
