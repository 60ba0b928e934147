"""What the inspector shows of the whole plan: θ, the finish, and what is wrong."""
