"""The CPU time of one call of `solve` on small graphs."""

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
    sets = {"all connected graphs of 7 vertices": graphs}
    for n in (10, 16):
        sets[f"sparse digraphs of {n}"] = [dmlst.generate("sparse", n, seed) for seed in range(300)]
    for name, given in sets.items():
        print(f"{name}: {median(milliseconds_a_call(given) for _ in range(ROUNDS)):.3f} ms a call")


if __name__ == "__main__":
    main()
