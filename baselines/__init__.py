"""MILP, SAT and brute-force methods that share nothing with the engine."""
