"""The Cost view: rates, totals, spending over time, and time against cost."""
