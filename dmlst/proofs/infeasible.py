"""Proves that a question with plan parts has no plan."""

from collections.abc import Sequence

from dmlst.graphs.broadcast import Broadcast
from dmlst.graphs.flooding import NOBODY
from dmlst.proofs.store import Step, record


def steps(broadcast: Broadcast, goal: int) -> list[bytes]:
    if broadcast.has_free_root:
        return _no_root_will_do(broadcast)
    fault = next(broadcast.faults_without_failure(broadcast.allowed))
    start = broadcast.graph.vertex_count if fault.sender == NOBODY else fault.sender
    return cut_off(start, fault.missed[0], (), goal)


def cut_off(start: int, target: int, cut: Sequence[int], goal: int) -> list[bytes]:
    """Closes a case in which all vertices of that cut are leaves."""
    row = record(Step.CUT_ROW, [0, start, target, len(cut), *cut])
    return [row, record(Step.BOUND, [1, 0, goal]), record(Step.DEAD)]


def _no_root_will_do(broadcast: Broadcast) -> list[bytes]:
    """The root must lie within reach of each target. The layers are left out if they can be."""
    n, unlimited = broadcast.graph.vertex_count, broadcast._replace(hops=None)
    if (nears := _covering_reaches(unlimited)) is not None:
        borders = [record(Step.BORDER, near) for near in nears]
        return [record(Step.TRANSLATE, [n]), *borders, record(Step.DEAD)]
    limit = broadcast.limit
    allowed = [v for v in range(n) if broadcast.allowed[v]]
    first_copy = {v: n + i * limit for i, v in enumerate(allowed)}
    pairs = [number for v in allowed for hop in range(limit) for number in (v, hop)]
    proof = [record(Step.TRANSLATE, [n, *pairs])]
    for near in _covering_reaches(broadcast) or ():
        in_time = (
            first_copy[v] + hop
            for v, hops in near.items()
            if v in first_copy
            for hop in range(min(limit, limit - hops + 1))
        )
        proof.append(record(Step.BORDER, [next(iter(near)), *in_time]))
    return [*proof, record(Step.DEAD)]


def _covering_reaches(broadcast: Broadcast) -> list[dict[int, int]] | None:
    """`_near` of some targets, such that no root is near to them all. None if one reaches all."""
    roots = {v for v, is_allowed in enumerate(broadcast.allowed) if is_allowed}
    nears = []
    while roots:
        if not (missed := broadcast._replace(root=min(roots)).missed(broadcast.allowed)):
            return None
        nears.append(_near(broadcast, missed[-1]))
        roots.intersection_update(nears[-1])
    return nears


def _near(broadcast: Broadcast, target: int) -> dict[int, int]:
    """The target, and then the allowed vertices that reach it within the limit, with their hops."""
    hops, waiting = {target: 0}, [target]
    for v in waiting:
        if hops[v] < broadcast.limit:
            for u in broadcast.graph.predecessors(v):
                if broadcast.allowed[u] and u not in hops:
                    hops[u] = hops[v] + 1
                    waiting.append(u)
    return hops
