"""Plots the nodes of the paper's methods against n, on random graphs and on the worst found."""

import argparse
from collections.abc import Sequence
from random import Random
from statistics import geometric_mean

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import dmlst
from dmlst.generators import generate
from dmlst.graphs.digraph import Digraph
from dmlst.graphs.reachability import find_obstacle
from dmlst.raible_fernau import analysis, raible_fernau
from dmlst.raible_fernau.weights import PAPER_WEIGHTS

MARKERS = {"simple": "s", "memoized": "x", "raible-fernau": "o"}
WORST_SIZES = range(12, 23, 2)
NODES_A_TRY = 150  # what a try costs besides its search
ACCEPTED_LOSS = 0.05  # more leaves a local optimum sooner, and less climbs further

Arcs = set[tuple[int, int]]


def mean_nodes(method: str, n: int, degree: int, seeds: int) -> float:
    graphs = (generate("regular", n, seed, degree=degree) for seed in range(seeds))
    return geometric_mean(dmlst.solve(graph, 0, method).nodes for graph in graphs)


def nodes_of(n: int, arcs: Arcs) -> int:
    graph = Digraph.from_arcs(n, arcs)
    return 0 if find_obstacle(graph, 0) else raible_fernau(dmlst.Task(graph, 0)).nodes


def climb(n: int, arcs: Arcs, budget: float, random: Random) -> tuple[int, Arcs]:
    """Adds, drops and moves arcs to give Algorithm 1 the most nodes from the root 0."""
    nodes = nodes_of(n, arcs)
    worst = nodes, arcs
    while budget > 0:
        u, v = random.randrange(n), random.randrange(1, n)
        old = random.choice(sorted(arcs))
        changed = arcs ^ random.choice([{(u, v)}, {old}, {old, (old[0], v)}, {old, (u, old[1])}])
        tried = nodes_of(n, changed)
        budget -= tried + NODES_A_TRY
        if tried >= nodes * (1 - ACCEPTED_LOSS * random.random()):
            nodes, arcs = tried, changed
            worst = max(worst, (nodes, arcs), key=lambda found: found[0])
    return worst


def with_twin(n: int, arcs: Arcs) -> Arcs:
    """The worst graph that a copy n of one of the vertices gives."""
    copies = (
        arcs | {(n, x) for u, x in arcs if u == v} | {(u, n) for u, x in arcs if x == v}
        for v in range(1, n)
    )
    return max(copies, key=lambda copy: nodes_of(n + 1, copy))


def worst_nodes(budget: float) -> list[int]:
    """Each size starts from the worst graph of the size before, and the first from a random one."""
    random, n, found = Random(1), WORST_SIZES[0], []
    arcs = set(generate("regular", n, 0, degree=4).edges)
    for size in WORST_SIZES:
        while n < size:
            n, arcs = n + 1, with_twin(n, arcs)
        nodes, arcs = climb(n, arcs, budget * (size / WORST_SIZES[-1]) ** 4, random)
        print(f"n = {n}: {nodes} nodes with", *(f"{u}>{v}" for u, v in sorted(arcs) if u != v))
        found.append(nodes)
    return found


def plot(axes: Axes, name: str, marker: str, sizes: Sequence[int], nodes: Sequence[float]) -> None:
    slope, intercept = np.polyfit(sizes, np.log(nodes), 1)
    label = f"{name}: {np.exp(slope):.3f}"
    print(f"{label}; {nodes[-1]:.0f} nodes at n = {sizes[-1]}", flush=True)
    (points,) = axes.semilogy(sizes, nodes, marker, fillstyle="none", label=label)
    fitted = np.exp(intercept + slope * np.array(sizes))
    axes.plot(sizes, fitted, color=points.get_color(), linewidth=1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", default="docs/images/paper-nodes.png")
    parser.add_argument("--largest", type=int, default=46)
    parser.add_argument("--degree", type=int, default=3)
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--budget", type=float, default=2e7, help="nodes for the largest climb")
    args = parser.parse_args()
    sizes = range(10, args.largest + 1, 4)
    figure = Figure(figsize=(7, 4.5), layout="constrained")
    axes = figure.subplots()
    for method, marker in MARKERS.items():
        nodes = [mean_nodes(method, n, args.degree, args.seeds) for n in sizes]
        plot(axes, f"{method}, random of degree {args.degree}", marker, sizes, nodes)
    plot(axes, "raible-fernau, worst found", "^", WORST_SIZES, worst_nodes(args.budget))
    proven, top = analysis.base(PAPER_WEIGHTS), axes.get_ylim()[1]
    ends = np.array([WORST_SIZES[0], sizes[-1]])
    axes.plot(ends, proven**ends, ":", color="grey", label=f"the proven bound: {proven:.4f}")
    axes.set(xlabel="vertices, n", ylabel="search nodes from one root", ylim=(1, top))
    axes.legend(title="the base of the growth", loc="lower right")
    figure.savefig(args.out, dpi=110, metadata={"Software": None})


if __name__ == "__main__":
    main()
