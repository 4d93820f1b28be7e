"""Runs one peer, and prints the JSON of `dmlst solve` without the tree.

Without plan parts, the graph must have three or more vertices and an out-branching. With them the
question is that of the towns, or any to any. `seconds` covers building and solving the model.
"""

import argparse
import importlib
import json
import math
import time
from importlib import metadata
from pathlib import Path
from typing import Any

from benchmarks.peers import PACKAGES, peers_for
from benchmarks.peers.instance import CostedGraph, read_instance
from benchmarks.peers.plans.question import Question, members, read_backbone, read_town

NO_TREE = 1e15  # solvers report some huge cost when they have no tree
TOLERANCE = 1e-6


def tree_answer(instance: CostedGraph, found: float, bound: float) -> dict[str, object]:
    n = len(instance.graph)
    cheapest = min(map(instance.cost, instance.graph))
    least = math.ceil(max(bound, cheapest) - TOLERANCE)
    cost = round(found) if found < NO_TREE and (instance.costs or found < n) else None
    if instance.costs:
        return {"status": _status(cost, least), "cost": cost, "cost_bound": least}
    leaves = None if cost is None else n - cost
    return {"status": _status(cost, least), "leaf_count": leaves, "upper_bound": n - least}


def plan_answer(question: Question, relays: int | None, bound: float) -> dict[str, object]:
    assert relays is None or question.is_plan(relays)
    cost = None if relays is None else sum(question.cost[v] for v in members(relays))
    least = math.ceil(max(bound, 0) - TOLERANCE)
    return {"status": _status(cost, least), "cost": cost, "cost_bound": least}


def _status(cost: int | None, least: int) -> str:
    return "unknown" if cost is None else "optimal" if cost == least else "feasible"


def _parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.peers", description=__doc__)
    add = parser.add_argument
    add("peer", choices=PACKAGES)
    add("file", type=Path, help="'n m' and the arcs, DIMACS with costs, or a town")
    add("--time-limit", type=float, default=60.0)
    add("--cost", choices=["weight", "cost"], help="a file's costs count in any case")
    add("--hops", type=int)
    for flag in "--undirected", "--any-to-any", "--survive":
        add(flag, action="store_true")
    for option, kind in ("--gateway", "gateway"), ("--optional", "mast"), ("--forbid", "battery"):
        add(option, choices=[f"kind={kind}"], help="a town is asked with all three")
    args = parser.parse_args()
    is_town = all([args.gateway, args.optional, args.forbid, args.cost]) and not args.any_to_any
    is_backbone = args.any_to_any and args.undirected and not args.cost
    if any([args.gateway, args.optional, args.forbid, args.any_to_any, args.hops, args.survive]):
        has_roles = args.gateway or args.optional or args.forbid
        if not (is_town if has_roles else is_backbone):
            parser.error("with plan parts, ask the towns' question or --undirected --any-to-any")
    if args.peer not in peers_for(is_town, is_backbone, args.hops, args.survive):
        parser.error(f"{args.peer} has no model of this question")
    return args


def main() -> None:
    args = _parse()
    asked: Any
    if args.gateway or args.any_to_any:
        asked = (read_town if args.gateway else read_backbone)(args.file, args.hops, args.survive)
        module, answer = f"plans.{args.peer}", plan_answer
    else:
        asked, module, answer = read_instance(args.file, args.undirected), args.peer, tree_answer
    # Only one is imported, as OR-Tools and highspy each bundle a HiGHS of their own.
    solve = importlib.import_module(f"benchmarks.peers.{module}").solve
    started = time.perf_counter()
    found, bound = solve(asked, args.time_limit)
    seconds = time.perf_counter() - started
    version = f"{PACKAGES[args.peer]} {metadata.version(PACKAGES[args.peer])}"
    print(json.dumps(answer(asked, found, bound) | {"seconds": seconds, "version": version}))


if __name__ == "__main__":
    main()
