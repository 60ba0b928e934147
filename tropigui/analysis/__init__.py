"""What is asked of a schedule: loads, levelling, fixes, tracking, trade-offs, matrices."""
