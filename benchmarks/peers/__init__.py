"""What an expert would write in place of installing dmlst: models on public solvers.

They share no code with dmlst. Each module has `solve(instance, seconds)`, which runs on one thread
and returns the cost of its best tree (infinite without one) and its lower bound.
"""

PACKAGES = {
    "flow": "highspy",
    "layers": "highspy",
    "cuts": "pyscipopt",
    "cpsat": "ortools",
    "maxsat": "python-sat",
}


def peers_for(
    has_gateways: bool = False,
    has_senders: bool = False,
    hops: int | None = None,
    survive: bool = False,
) -> list[str]:
    """The peers that have a model of such a question."""
    if not has_gateways and not has_senders:
        return ["flow", "cuts", "cpsat", "maxsat"]
    is_layered = has_gateways and hops is not None and not survive
    return ["cuts", "maxsat", *["layers", "cpsat"] * is_layered]
