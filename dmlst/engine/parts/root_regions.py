"""Finds regions for the root such that, in each, the rest of the graph splits off."""

from dmlst.engine.core.log import ProofLog
from dmlst.engine.core.state import State
from dmlst.engine.reductions.fixed_point import Reductions
from dmlst.engine.reductions.splitting import Splitter
from dmlst.engine.schedule.context import Context


def root_regions(state: State, context: Context) -> list[list[int]]:
    """Splits the graph from one trial root, and groups the roots by the nearest large block."""
    roots, tuning = state.roots(), context.parameters.splitting
    if state.free_count < 2 * tuning.smallest_block:
        return [roots]
    parameters = context.parameters.changed(rules={"dominance": False})
    trial = state.clone(context.meter, ProofLog(None), parameters)
    trial.restrict((), (), roots[:1])
    Reductions(trial).exhaust()
    splitter = Splitter(trial)
    blocks = [g for g in splitter.groups() if len(splitter.free_among(g)) >= tuning.smallest_block]
    if not 1 < len(blocks) <= tuning.most_regions:
        return [roots]
    if max(map(len, blocks)) > tuning.main_block * sum(map(len, blocks)) > tuning.large_block:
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
        regions.setdefault(block_of.get(root, -1), []).append(root)
    return list(regions.values())
