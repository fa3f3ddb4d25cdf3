"""Heat networks: their steady state in each step, and their layout."""
