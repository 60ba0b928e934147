"""What the inspector shows of tasks, phases and links."""
