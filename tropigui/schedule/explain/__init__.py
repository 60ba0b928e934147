"""Results in words: chains of reasons, summaries and compared figures."""
