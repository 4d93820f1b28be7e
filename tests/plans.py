"""The definition of a plan, a method that tries all sets, and small questions of every kind."""

import itertools
import math
import random

import networkx as nx

import dmlst


class Oracle:
    """Written from the manual, on the vertices 0 to n - 1. It takes the keywords of `solve`."""

    def __init__(self, n, arcs, *, root=None, reachable=False, cost=None, **parts):
        self.n, self.arcs, self.root, self.cost = n, arcs, root, cost or dict.fromkeys(range(n), 1)
        self.required = set(parts.get("required", ()))
        self.gateways, self.senders = parts.get("gateways", ()), sorted(parts.get("senders", ()))
        self.limit, self.survive = parts.get("hops") or n, parts.get("survive")
        self.allowed = set(range(n)).difference(parts.get("forbidden", ()))
        self.targets = set(range(n)).difference(parts.get("optional", ())) | self.required
        self.unreached = self._beyond_reach() if reachable else set()
        self.targets -= self.unreached

    def _beyond_reach(self):
        if self.root is None and not self.gateways and not self.senders:
            missed = [self.missed(self.allowed, [root]) for root in sorted(self.allowed)]
            return min(missed, key=len, default=set())
        return set().union(*(self.missed(self.allowed, s) for s in self.starts(self.root)))

    def starts(self, root):
        return [[sender] for sender in self.senders] or [self.gateways or [root]]

    def hops(self, relays, start, failed=None):
        """Of all that hear."""
        passing = set(relays).union(start if self.senders else ())
        hops = {v: 0 for v in start if v != failed}
        for hop in range(self.limit):
            for u, v in self.arcs:
                if hops.get(u) == hop and u in passing and v != failed:
                    hops.setdefault(v, hop + 1)
        return hops

    def missed(self, relays, start, failed=None):
        return self.targets - self.hops(relays, start, failed).keys()

    def serves(self, relays, root):
        failures = relays if self.survive else ()
        return all(
            not self.missed(relays, start)
            and all(
                self.missed(relays, start, failed) <= self.missed(self.allowed, start, failed)
                for failed in failures
            )
            for start in self.starts(root)
        )

    def roots(self, relays):
        """Those with which the relays are a plan; None stands for gateways or senders."""
        if not self.required <= relays <= self.allowed:
            return []
        roots = relays if self.root is None else relays & {self.root}
        return [
            r
            for r in ([None] if self.gateways or self.senders else roots)
            if self.serves(relays, r)
        ]

    def depth(self, relays, root):
        heard = [self.hops(relays, start) for start in self.starts(root)]
        return max((hops[t] for hops in heard for t in self.targets), default=0)

    def cut_off(self, relays, root, failed):
        starts = [start for start in self.starts(root) if not self.senders or start != [failed]]
        return set().union(*(self.missed(relays, start, failed) for start in starts)) - {failed}

    def optima(self):
        """The least cost, or infinity, and all plans that meet it."""
        least, plans = math.inf, set()
        for cost, relays in sorted((self.cost_of(s), s) for s in subsets(self.allowed)):
            if cost <= least and self.roots(set(relays)):
                least = cost
                plans.add(frozenset(relays))
        return least, plans

    def cost_of(self, relays):
        return sum(self.cost[v] for v in relays)


def subsets(vertices):
    sizes = range(len(vertices) + 1)
    return (subset for size in sizes for subset in itertools.combinations(sorted(vertices), size))


def by_trial(task):
    """A method for any task of a few vertices. It keeps all that cost nothing."""
    n, names = task.graph.vertex_count, "forbidden optional gateways senders hops survive"
    parts = {name: getattr(task, name) for name in names.split()}
    cost = task.costs and dict(enumerate(task.costs))
    least, plans = Oracle(n, list(task.graph.arcs()), root=task.root, cost=cost, **parts).optima()
    return dmlst.Outcome(max(plans, key=len), n - 1, cost_bound=least)


by_trial.supports = frozenset({"costs", "optional", "gateways", "senders", "hops", "survive"})


def small_plan_question(seed, largest=7):
    """A graph, its number of vertices and its arcs, and keywords for `solve` with plan parts."""
    rng = random.Random(seed)
    n = rng.randint(1, largest) if seed % 5 == 0 else rng.randint(largest - 2, largest)
    density, two_way = rng.choice([0.2, 0.35, 0.5]), rng.random() < 0.6
    arcs = {arc for arc in itertools.permutations(range(n), 2) if rng.random() < density}
    arcs = sorted(arcs | {(v, u) for u, v in arcs if two_way})

    def some(share):
        return [v for v in range(n) if rng.random() < share]

    asked = {"forbidden": some(0.12), "optional": some(rng.choice([0, 0.3, 0.7]))}
    asked["required"] = [v for v in some(0.08) if v not in asked["forbidden"]]
    prices = rng.choice([None, [0, 1], [0, 1, 2, 3], [1, 2, 5]])
    asked["cost"] = prices and {v: rng.choice(prices) for v in range(n)}
    start = rng.choice(["free", "root", "gateways", "senders"])
    if start == "root":
        asked["root"] = n - 1
        asked["forbidden"] = [v for v in asked["forbidden"] if v != n - 1]
    elif start != "free":
        asked[start] = some(rng.choice([0.3, 1 if start == "senders" else 0.3])) or [0]
    asked["survive"] = start != "free" and rng.random() < 0.5
    asked["reachable"] = rng.random() < 0.3
    is_plain = not (set(asked["optional"]) - set(asked["required"]) or asked["survive"])
    asked["hops"] = rng.choice([1, 2, 2, 3, 4, 9, *[None] * 4 * (not is_plain or start[-1] == "s")])
    graph = nx.DiGraph()
    graph.add_nodes_from(range(n))
    graph.add_edges_from(arcs)
    return graph, n, arcs, asked
