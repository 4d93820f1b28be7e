"""The layered model: a vertex has a copy for each hop at which it may relay."""

from benchmarks.peers.plans.question import Question, members

Copy = tuple[int, int]


def layered(question: Question) -> tuple[dict[Copy, list[Copy]], list[list[Copy]]]:
    """Each copy with those that can feed it; and for each target, the copies that it hears."""
    assert question.hops is not None
    layers = enumerate(question.layers(question.allowed, question.gateways))
    first_hop = {v: hop for hop, layer in layers for v in members(layer & question.allowed)}
    hops = {v: range(first, question.hops if first else 1) for v, first in first_hop.items()}

    def heard_by(v: int) -> list[Copy]:
        return [(u, hop) for u in members(question.near[v]) for hop in hops.get(u, ())]

    feeders = {
        (v, hop): [copy for copy in heard_by(v) if copy[1] == hop - 1]
        for v in hops
        for hop in hops[v]
    }
    return feeders, [heard_by(t) for t in members(question.targets & ~question.gateways)]
