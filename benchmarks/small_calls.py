"""The CPU time of one call of `solve` on the connected graphs of seven vertices."""

import time
from statistics import median

import networkx as nx

import dmlst

ROUNDS = 5


def milliseconds_a_call(graphs: list[object]) -> float:
    started = time.process_time()
    for graph in graphs:
        dmlst.solve(graph)
    return 1000 * (time.process_time() - started) / len(graphs)


def main() -> None:
    graphs = [graph for graph in nx.graph_atlas_g() if len(graph) == 7 and nx.is_connected(graph)]
    forms = {"NetworkX": graphs, "lists of arcs": [list(g.to_directed().edges) for g in graphs]}
    for name, given in forms.items():
        print(f"{name}: {median(milliseconds_a_call(given) for _ in range(ROUNDS)):.3f} ms a call")


if __name__ == "__main__":
    main()
