"""Private: scenario files in and out, and the bundled scenarios."""
