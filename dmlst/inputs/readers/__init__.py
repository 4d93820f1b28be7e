"""One file a format, behind one registry. May import `text` and `tables`."""
