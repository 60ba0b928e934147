"""The rows under the header: which are tasks, and how they nest."""
