"""Private: plots and reports."""
