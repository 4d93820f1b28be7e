"""Finds regions for the root such that, in each, the rest of the graph splits off."""

from dmlst.engine.core.log import ProofLog
from dmlst.engine.core.state import State
from dmlst.engine.plan.context import Context
from dmlst.engine.reductions.fixed_point import Reductions
from dmlst.engine.reductions.splitting import Splitter

SMALLEST_BLOCK = 20  # free vertices; smaller blocks are cheaper to search than to split off
MOST_REGIONS = 100  # each is a search of its own
NEARLY_ALL, LARGE_BLOCK = 0.8, 500  # each case would solve such a block again, to save little


def root_regions(state: State, context: Context) -> list[list[int]]:
    """Splits the graph from one trial root, and groups the roots by the nearest large block."""
    roots = state.roots()
    if state.free_count < 2 * SMALLEST_BLOCK:
        return [roots]
    parameters = context.parameters.changed(rules={"dominance": False})
    trial = state.clone(context.meter, ProofLog(None), parameters)
    trial.restrict((), (), roots[:1])
    Reductions(trial).exhaust()
    splitter = Splitter(trial)
    blocks = [g for g in splitter.groups() if len(splitter.free_among(g)) >= SMALLEST_BLOCK]
    if not 1 < len(blocks) <= MOST_REGIONS:
        return [roots]
    if max(map(len, blocks)) > NEARLY_ALL * sum(map(len, blocks)) > LARGE_BLOCK:
        return [roots]
    block_of = {v: i for i, block in enumerate(blocks) for v in block}
    waiting = list(block_of)
    for v in waiting:
        for u in state.graph.predecessors(v):
            if u not in block_of:
                block_of[u] = block_of[v]
                waiting.append(u)
    regions: dict[int, list[int]] = {}
    for root in roots:
        regions.setdefault(block_of[root], []).append(root)
    return list(regions.values())
