"""Rows and columns to arcs, whatever the table came in. May import `text`."""
