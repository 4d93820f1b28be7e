"""Checkers that trust no solver: standard library only, and nothing of `dmlst`."""
