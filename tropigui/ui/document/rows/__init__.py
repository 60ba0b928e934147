"""Which rows the views show: the filter, the order, the groups and the folds."""
