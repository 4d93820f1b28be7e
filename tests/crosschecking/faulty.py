"""Methods with planted faults."""

import os
import signal
import time
from contextlib import suppress

from baselines import brute_force
from dmlst import InputError, Outcome, Task
from dmlst.graphs.reachability import grow_tree


def short_on_a_rare_shape(task):
    """One leaf short where a vertex lies on three cycles of length two."""
    graph, right = task.graph, brute_force.solve(task)
    mutual = [set(graph.successors(v)) & set(graph.predecessors(v)) for v in graph.vertices]
    if right.relays is None or max(map(len, mutual)) != 3:
        return right
    return Outcome(None, right.upper_bound - 1)


def returns_a_cycle(task):
    """Takes a parent for every vertex as enough, though the parents may form a cycle."""
    graph, relays = task.graph, set(task.graph.vertices)
    for v in graph.vertices:
        rest = relays - {v}
        if v != task.root and all(rest & {w, *graph.predecessors(w)} for w in graph.vertices):
            relays = rest
    return Outcome(relays, graph.vertex_count - 1)


def calls_a_stopped_run_optimal(task):
    """Stops at its first tree, and gives that tree's leaves as the bound."""
    root, parents = grow_tree(task.graph, task.root, task.graph.vertices)
    relays = {root, *parents}
    return Outcome(relays, task.graph.vertex_count - len(relays))


def stops_honestly(task):
    return Outcome(task.graph.vertices, task.graph.vertex_count - 1)


def never_answers(task):
    return Outcome(None, task.graph.vertex_count - 1)


def declines(task):
    raise InputError("not today")


def ignores_costs(task):
    relays = brute_force.solve(Task(task.graph, task.root)).relays
    return Outcome(relays, task.graph.vertex_count - 1, cost_bound=task.cost_of(relays))


ignores_costs.takes_costs = True


def one_hop_short(task):
    """Counts the start as a hop, wherever that still leaves a plan."""
    if task.hops and task.hops > 1:
        task.hops -= 1
        with suppress(Exception):
            if (outcome := brute_force.solve(task)).relays is not None:
                return outcome
        task.hops += 1
    return brute_force.solve(task)


one_hop_short.supports = brute_force.solve.supports


def raises(task):
    raise ZeroDivisionError("planted")


def dies(task):
    os.kill(os.getpid(), signal.SIGKILL)


def hangs(task):
    time.sleep(60)


def is_interrupted(task):
    signal.raise_signal(signal.SIGINT)
    return stops_honestly(task)
