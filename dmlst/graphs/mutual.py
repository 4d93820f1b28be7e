"""The largest set of targets that all reach each other."""

from collections import defaultdict

from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from dmlst.graphs import adjacency
from dmlst.graphs.digraph import Digraph


def largest_mutual_set(graph: Digraph, targets: bytearray, allowed: bytearray) -> list[int]:
    """The targets of one strong component of the allowed vertices; the lowest win a tie.

    A forbidden target passes nothing on, but belongs to each component that it both hears and
    sends to.
    """
    passing = graph.without_arcs_from(adjacency.marked(allowed, 0))
    arcs = [1] * passing.arc_count, passing.out_heads.tolist(), passing.out_start.tolist()
    matrix = csr_array(arcs, shape=(graph.vertex_count, graph.vertex_count))
    component = connected_components(matrix, connection="strong")[1].tolist()
    members = defaultdict(list)
    for v in adjacency.marked(targets):
        homes = {component[v]}
        if not allowed[v]:
            heard = {component[u] for u in graph.predecessors(v) if allowed[u]}
            homes |= heard.intersection(map(component.__getitem__, graph.successors(v)))
        for home in homes:
            members[home].append(v)
    return min(members.values(), key=lambda group: (-len(group), group))
