"""Dispatch by the priority rules of the Energiewendeplaner."""
