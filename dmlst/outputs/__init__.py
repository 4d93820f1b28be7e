"""Answers as files and pictures: `trees` saves them, and `drawing` shows them.

Both take the forest from `content`, and what they say about it from `wording`.
"""
