"""Private: studies that answer one question each."""
