"""Graphs from Python objects."""

from typing import Any

from dmlst.graphs.labelled import LabelledGraph


def labelled(graph: Any, undirected: bool = False) -> LabelledGraph:
    """Whatever `solve` accepts as a graph, in the one form that it works on."""
    if isinstance(graph, LabelledGraph):
        given = graph
    else:
        from dmlst.inputs.objects.kinds import from_object

        given = from_object(graph)
    if not undirected:
        return given
    from dmlst.inputs.objects.arrays import both_ways

    result = LabelledGraph(given.labels, both_ways(given.digraph))
    result.attributes, result.positions = given.attributes, given.positions
    return result
