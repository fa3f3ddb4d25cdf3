"""Physics and economics as plain functions on numbers and arrays."""
