"""Benchmark sweeps and their reports. The public face is `dmlst bench` and its results file."""
