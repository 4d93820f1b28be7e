"""The MILP formulations, on PuLP. All minimise the relays' cost; `x7` says that 7 is one."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from operator import mul
from typing import Any

import pulp

from baselines import relaxation
from baselines.covering import TreeCovering
from baselines.plans import cuts
from baselines.plans.network import Network
from baselines.plans.scenarios import Scenarios
from baselines.problem import Problem, Row


class Model:
    """The separator formulation, with the rows that it has been given so far."""

    def __init__(self, problem: Problem, rows: Iterable[Row]) -> None:
        self.problem = problem
        self.lp = pulp.LpProblem("dmlst", pulp.LpMinimize)
        self.relay = [
            self.lp.add_variable(f"x{v}", 0, 1, "Integer") for v in problem.graph.vertices
        ]
        self.root: dict[int, Any] = {}
        self.lp.setObjective(pulp.lpSum(map(mul, self.relay, problem.costs)))
        allowed = (v for v in problem.graph.vertices if v not in problem.forbidden)
        self.free = [v for v in allowed if problem.costs[v] == 0]
        self.require([*rows, *(Row((v,)) for v in self.free)])  # what is free may as well relay
        for v in sorted(problem.forbidden):
            self.lp += self.relay[v] <= 0

    def require(self, rows: Iterable[Row]) -> None:
        for vertices, demand in rows:
            self.lp += pulp.lpSum(self.relay[v] for v in vertices) >= demand

    def limit_relays(self, most: int) -> None:
        self.lp += pulp.lpSum(self.relay) <= most

    def integer_values(self, relays: Collection[int]) -> dict[str, int]:
        """By name, the value of every integer variable when the relaying set is chosen."""
        chosen = self.problem.mask([*relays, *self.free])
        values = {x.name: chosen[v] for v, x in enumerate(self.relay)}
        if not self.root:
            return values
        root = self.problem.origin(chosen)
        if root not in self.root:  # the graph is symmetric: any relay serves
            root = max(self.root, key=chosen.__getitem__)
        return values | {r.name: int(v == root) for v, r in self.root.items()}

    def add_root(self) -> None:
        lp, x, problem = self.lp, self.relay, self.problem
        self.root = {v: lp.add_variable(f"r{v}", 0, 1, "Integer") for v in problem.roots_to_try}
        lp += pulp.lpSum(self.root.values()) == 1
        for v, is_root in self.root.items():
            lp += is_root <= x[v]
            lp += is_root + pulp.lpSum(x[u] for u in problem.graph.predecessors(v)) >= 1

    def add_flow(
        self, active: Mapping[int, Any], source: Mapping[int, Any], most_active: int, name: str
    ) -> None:
        """Each active vertex is reached from a source through active ones, if so few are active.

        Each absorbs one unit of flow, which only active vertices pass on. Flow stays within a
        strong component, where it starts at a source or below an active vertex of another
        component. So capacities are far below n.
        """
        lp, problem = self.lp, self.problem
        into: dict[int, list[Any]] = {v: [] for v in active}
        out_of: dict[int, list[Any]] = {v: [] for v in active}
        sizes = Counter(problem.component)
        supplies = [min(most_active, sizes[component]) for component in problem.component]
        for v in active:
            for u in filter(active.__contains__, problem.parents(v)[0]):
                # The rows imply the upper bound, but CP-SAT takes no variable without one.
                into[v].append(lp.add_variable(f"{name}{u}_{v}", 0, supplies[v] - 1))
                out_of[u].append(into[v][-1])
        for v, x in active.items():
            supply, is_source = supplies[v], source.get(v, 0)
            received, sent = pulp.lpSum(into[v]), pulp.lpSum(out_of[v])
            outside = pulp.lpSum(active[u] for u in problem.parents(v)[1] if u in active)
            if x is not is_source or out_of[v]:
                lp += received - sent + supply * (outside + is_source) >= x
            if into[v]:
                lp += received <= (supply - 1) * (x - is_source)
            if out_of[v]:
                lp += sent <= (supply - 1) * x


def flow_model(problem: Problem, relays: Sequence[int]) -> Model:
    """The formulation, tightened by what a known relaying set shows.

    Leaves need only a relay as in-neighbour, so they get no flow.
    """
    covering = TreeCovering(problem)
    model = Model(problem, relaxation.tightened(problem, covering, covering.initial(relays)))
    model.add_root()
    most_relays = problem.most_relays(problem.cost_of(relays))
    model.add_flow(dict(enumerate(model.relay)), model.root, most_relays, "f")
    return model


class PlanModel(Model):
    """The scenarios of a question with plan parts: a row for each clause, and their flows."""

    def __init__(self, problem: Problem, network: Network) -> None:
        scenarios = Scenarios(network)
        super().__init__(problem, cuts.initial(network))
        lp, variable = self.lp, dict(enumerate(self.relay, 1))
        for v, number in scenarios.root.items():
            self.root[v] = variable[number] = lp.add_variable(f"r{v}", 0, 1, "Integer")
        for number in range(len(variable) + 1, scenarios.variable_count + 1):
            variable[number] = lp.add_variable(f"y{number}", 0, 1, "Integer")
        if self.root:
            lp += pulp.lpSum(self.root.values()) == 1
        for clause in scenarios.clauses:
            lp += pulp.lpSum(variable[k] if k > 0 else 1 - variable[-k] for k in clause) >= 1
        for place, connection in enumerate(scenarios.connections):
            active, source = ({v: variable[k] for v, k in part.items()} for part in connection)
            self.add_flow(active, source, len(active), f"f{place}_")

    def integer_values(self, relays: Collection[int]) -> dict[str, int]:
        """None are given, since a start must set them all."""
        return {}
