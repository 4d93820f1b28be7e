"""Single-commodity flow on HiGHS: the root sends one unit to each vertex, through relays."""

import highspy

from benchmarks.peers.instance import CostedGraph


def solve(instance: CostedGraph, seconds: float) -> tuple[float, float]:
    graph, n = instance.graph, len(instance.graph)
    model = highspy.Highs()
    options = {"output_flag": False, "threads": 1, "time_limit": seconds, "mip_rel_gap": 0.0}
    for name, value in options.items():
        model.setOptionValue(name, value)
    relays = {v: model.addBinary(obj=instance.cost(v)) for v in graph}
    is_root = {v: model.addBinary() for v in instance.roots()}
    flow = {arc: model.addVariable(0, n - 1) for arc in graph.edges}
    model.addConstr(model.qsum(is_root.values()) == 1)
    for v in graph:
        sent = model.qsum(flow[arc] for arc in graph.out_edges(v))
        received = model.qsum(flow[arc] for arc in graph.in_edges(v))
        model.addConstr(received - sent + n * is_root.get(v, 0) == 1)
        model.addConstr(sent <= (n - 1) * relays[v])
        model.addConstr(model.qsum(relays[u] for u in graph.pred[v]) + is_root.get(v, 0) >= 1)
    for cover in instance.covers():
        model.addConstr(model.qsum(relays[v] for v in cover) >= 1)
    model.run()
    return model.getInfo().objective_function_value, model.getInfo().mip_dual_bound
