"""What keeps Qt and Python working together: workers, memory and guards."""
