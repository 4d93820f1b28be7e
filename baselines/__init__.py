"""MILP, SAT and brute-force methods that share nothing with the engine."""

WHOLE_QUESTION = frozenset({"costs", "optional", "gateways", "senders", "hops", "survive"})
