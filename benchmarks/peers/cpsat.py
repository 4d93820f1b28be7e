"""Parent arcs and depth labels on OR-Tools' CP-SAT."""

import math

from ortools.sat.python import cp_model

from benchmarks.peers.instance import CostedGraph


def solve(instance: CostedGraph, seconds: float) -> tuple[float, float]:
    graph, model = instance.graph, cp_model.CpModel()
    relays = {v: model.new_bool_var("") for v in graph}
    is_root = {v: model.new_bool_var("") for v in instance.roots()}
    depth = {v: model.new_int_var(0, len(graph), "") for v in graph}
    in_tree = {arc: model.new_bool_var("") for arc in graph.edges}
    model.add_exactly_one(is_root.values())
    for (u, v), is_used in in_tree.items():
        model.add_implication(is_used, relays[u])
        model.add(depth[v] > depth[u]).only_enforce_if(is_used)
    for v in graph:
        parents = [in_tree[arc] for arc in graph.in_edges(v)]
        model.add_exactly_one([*parents, is_root[v]] if v in is_root else parents)
    for cover in instance.covers():
        model.add_bool_or(relays[v] for v in cover)
    model.minimize(sum(instance.cost(v) * relays[v] for v in graph))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2
    has_tree = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return solver.objective_value if has_tree else math.inf, solver.best_objective_bound
