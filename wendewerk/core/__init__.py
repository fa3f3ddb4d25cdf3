"""Private: units, the time axis, errors and safe file writing."""
