"""Private: one scenario run for many values."""
