"""The scenario editor in the browser. Private, and so are its routes."""
