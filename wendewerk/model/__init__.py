"""Private: scenarios, the two ways to run them, and their results."""
