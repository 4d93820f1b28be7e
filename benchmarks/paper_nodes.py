"""Plots the search nodes of the paper's three methods against n, with the fitted bases."""

import argparse
from statistics import geometric_mean

import numpy as np
from matplotlib.figure import Figure

import dmlst
from dmlst.generators import generate
from dmlst.raible_fernau import analysis
from dmlst.raible_fernau.weights import PAPER_ALPHA, PAPER_WEIGHTS

MARKERS = {"simple": "s", "memoized": "x", "raible-fernau": "o"}


def proven_bases() -> dict[str, float]:
    base = analysis.base(PAPER_WEIGHTS)
    memoized = analysis.memoized_bases(PAPER_ALPHA, base).time
    return {"simple": 2, "memoized": memoized, "raible-fernau": base}


def mean_nodes(method: str, n: int, degree: int, seeds: int) -> float:
    graphs = (generate("regular", n, seed, degree=degree) for seed in range(seeds))
    return geometric_mean(dmlst.solve(graph, 0, method).nodes for graph in graphs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", default="docs/images/paper-nodes.png")
    parser.add_argument("--largest", type=int, default=30)
    parser.add_argument("--degree", type=int, default=3)
    parser.add_argument("--seeds", type=int, default=5)
    args = parser.parse_args()
    sizes = np.arange(10, args.largest + 1, 2)
    figure = Figure(figsize=(7, 4.5), layout="constrained")
    axes = figure.subplots()
    for method, proven in proven_bases().items():
        nodes = [mean_nodes(method, int(n), args.degree, args.seeds) for n in sizes]
        slope, intercept = np.polyfit(sizes, np.log(nodes), 1)
        label = f"{method}: fitted {np.exp(slope):.3f}, proven {np.ceil(proven * 1e6) / 1e6}"
        print(f"{label}; {nodes[-1]:.0f} nodes at n = {sizes[-1]}")
        (points,) = axes.semilogy(sizes, nodes, MARKERS[method], fillstyle="none", label=label)
        axes.plot(sizes, np.exp(intercept + slope * sizes), color=points.get_color(), linewidth=1)
        axes.plot(sizes, nodes[0] * proven ** (sizes - sizes[0]), ":", color=points.get_color())
    axes.set(
        title=f"Random digraphs of in- and out-degree {args.degree}, one root",
        xlabel="vertices, n",
        xticks=sizes,
        ylabel=f"search nodes (geometric mean of {args.seeds} graphs)",
    )
    axes.legend(title="solid: the fit; dotted: growth at the proven base", loc="upper left")
    figure.savefig(args.out, dpi=110, metadata={"Software": None})


if __name__ == "__main__":
    main()
