"""Wendewerk."""
