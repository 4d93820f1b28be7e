"""What a run needs around it: the clock, files that appear whole, checkpoints, Dask, children.

Checkpoints and clusters hold the engine's data without knowing what it means; docs/long-runs.md
describes them.
"""
