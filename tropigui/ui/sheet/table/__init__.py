"""The task and link tables: a sheet gives the cells' text, a model their order, a view the keys."""
