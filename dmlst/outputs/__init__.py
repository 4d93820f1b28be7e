"""Answers as files and pictures: `trees` saves them, and `drawing` shows them."""
