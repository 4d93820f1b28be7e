"""A problem as parts whose costs add up, as cases of which the best counts, and as tiles.

Imports `schedule` and the layers below it.
"""
