"""Private: readers, data sources, the built-in year and the table of technology costs."""
