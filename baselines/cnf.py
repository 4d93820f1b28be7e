"""The complete CNFs, for trees and for plans. Variable v + 1 says that v is a relay."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import IO

from pysat.card import CardEnc, EncType, ITotalizer

from baselines import acyclicity
from baselines.acyclicity import Clause, NewVariable
from baselines.plans.network import Network
from baselines.plans.scenarios import Scenarios
from baselines.problem import Problem, TooLarge

ENCODINGS = ("elimination", "depth")
MOST_CLAUSES = 8_000_000  # each takes about 200 bytes while the formula is built

Encoder = Callable[[Sequence[int], Sequence[Clause], NewVariable], Iterator[Clause]]


class Clauses:
    """What the formulas for trees and for plans share."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.vertex_count = self.variable_count = problem.graph.vertex_count
        self.clauses: list[Clause] = []
        self.root: dict[int, int] = {}

    def write_wcnf(self, file: IO[bytes]) -> None:
        """Each relay's cost is the weight of a soft clause. This is the form with a `p` line."""
        soft = [[cost, -v - 1] for v, cost in enumerate(self.problem.costs) if cost]
        top, count = sum(self.problem.costs) + 1, len(self.clauses) + len(soft)
        title = f"the most leaves are {self.vertex_count} less the least cost"
        title = "the cheapest relays" if self.problem.has_costs else title
        file.write(f"c dmlst: {title}\np wcnf {self.variable_count} {count} {top}\n".encode())
        file.writelines(_line([top, *clause]) for clause in self.clauses)
        file.writelines(map(_line, soft))

    def _new(self) -> int:
        self.variable_count += 1
        return self.variable_count

    def _one_root(self) -> None:
        roots = list(self.root.values())
        at_most_one = CardEnc.atmost(roots, 1, self.variable_count, encoding=EncType.ladder)
        self.variable_count = max(self.variable_count, at_most_one.nv)
        self.clauses += [roots, *at_most_one.clauses]

    def _connect(self, encode: Encoder, active: Sequence[int], source: Mapping[int, int]) -> None:
        """Each active vertex is reached from a source through active ones."""
        entries = [[active[u] for u in self.problem.parents(v)[1]] for v in range(len(active))]
        for v, is_source in source.items():
            entries[v].append(is_source)
        self.clauses += encode(active, entries, self._new)


class PlanFormula(Clauses):
    """Clauses whose models choose just the plans."""

    def __init__(self, problem: Problem, network: Network) -> None:
        super().__init__(problem)
        scenarios = Scenarios(network)
        self.variable_count, self.root = scenarios.variable_count, scenarios.root
        self.clauses = scenarios.clauses + [[-v - 1] for v in sorted(problem.forbidden)]
        if self.root:
            self._one_root()
        if scenarios.connections:
            share = MOST_CLAUSES // len(scenarios.connections)
            encode, never = _encoder(problem, len(network.allowed), None, share), self._new()
            self.clauses.append([-never])
            for active, source in scenarios.connections:
                self._connect(
                    encode, [active.get(v, never) for v in problem.graph.vertices], source
                )


class Formula(Clauses):
    """Clauses whose models choose only relaying sets.

    For any k up to `most_relays`, a model chooses at most k if some relaying set is that small.
    The relays are not counted until `count_relays` or `limit_relays` is called.
    """

    def __init__(self, problem: Problem, most_relays: int, encoding: str | None = None) -> None:
        super().__init__(problem)
        self.most_relays = most_relays
        self.root = {v: self._new() for v in problem.roots_to_try}
        self.clauses = [[v + 1 for v in cover] for cover in problem.covers()]
        self._one_root()
        for v, is_root in self.root.items():
            self.clauses.append([-is_root, v + 1])
            self.clauses.append([is_root, *(u + 1 for u in problem.graph.predecessors(v))])
        encode = _encoder(problem, most_relays, encoding, MOST_CLAUSES)
        self._connect(encode, range(1, self.vertex_count + 1), self.root)

    def count_relays(self) -> list[int]:
        """Literals, of which number k is true if there are more than k relays."""
        if self.vertex_count * self.most_relays > MOST_CLAUSES:
            raise _too_large()
        relays = list(range(1, self.vertex_count + 1))
        with ITotalizer(relays, max(1, self.most_relays), self.variable_count) as counter:
            self.clauses += counter.cnf.clauses
            self.variable_count = counter.top_id
            return list(counter.rhs)

    def limit_relays(self) -> None:
        self.clauses.append([-self.count_relays()[self.most_relays]])

    def chosen(self, model: Sequence[int]) -> list[int]:
        return [literal - 1 for literal in model[: self.vertex_count] if literal > 0]

    def write_cnf(self, file: IO[bytes]) -> None:
        n = self.vertex_count
        file.write(
            f"c dmlst: an out-branching with {n - self.most_relays} or more leaves\n".encode()
        )
        file.write(f"c variables 1 to {n} choose its relays\n".encode())
        file.write(f"p cnf {self.variable_count} {len(self.clauses)}\n".encode())
        file.writelines(_line(clause) for clause in self.clauses)


def _encoder(problem: Problem, most_relays: int, encoding: str | None, room: int) -> Encoder:
    """The encoding that is asked for, or else the shorter one, if it has room for its clauses."""
    depth_size = acyclicity.depth_literals(problem, most_relays) // 3
    allowed = room if encoding else min(room, depth_size)
    order = None if encoding == "depth" else acyclicity.elimination_order(problem, allowed)
    if order is not None:
        return partial(acyclicity.vertex_elimination, problem, order)
    if encoding != "elimination" and depth_size <= room:
        return partial(acyclicity.depth_labels, problem, most_relays)
    raise _too_large()


def _too_large() -> TooLarge:
    return TooLarge(f"the graph's CNF would have more than {MOST_CLAUSES:,} clauses")


def _line(numbers: Clause) -> bytes:
    return " ".join(map(str, [*numbers, "0\n"])).encode()
