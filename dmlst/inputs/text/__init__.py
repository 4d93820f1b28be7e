"""Bytes to text: archives, compression and encodings. Imports no other sub-package."""
