"""A method for tiny graphs that proves its optimum by whatever random steps the checker takes."""

import itertools
import random
from contextlib import suppress
from enum import IntEnum
from types import SimpleNamespace

from certify.case import FREE, INTERNAL
from certify.proof import Proof
from certify.records import NAMES
from certify.steps.closing import dead, part, parts
from certify.steps.enumeration import enumerate_all
from certify.steps.paths import check_dominators
from certify.tree import Rejected
from dmlst import Outcome
from dmlst.proofs.store import record
from tests.certify.cases import case_of, graph_of, has_solution, least_cost, solutions

Step = IntEnum("Step", NAMES, start=0)


def solve(task):
    n, costs = task.graph.vertex_count, task.costs and list(task.costs)
    graph = graph_of(n, list(task.graph.arcs()), costs)
    roots = None if task.root is None else [task.root]
    case = case_of(graph, 2**99, roots, [v for v in range(n) if not graph.cost[v]])
    least = least_cost(case)
    case.goal = least + 1
    relays, _ = next(solutions(case))
    case.goal = least
    if task.proof_store is not None:
        steps = Prover(case, random.Random(graph.m)).steps(case)
        task.proof_store.proof = [record(tag, numbers) for tag, *numbers in steps]
    return Outcome(sorted(relays), n - 1 if costs else n - least, 0, cost_bound=least)


solve.takes_costs = True


class Prover:
    def __init__(self, case, rng):
        self.proof, self.rng, self.n = Proof(SimpleNamespace(budget=case.budget)), rng, case.graph.n

    def steps(self, case):
        """The records that close a case without a solution."""
        for tag, close in (Step.DEAD, dead), (Step.ENUMERATE, enumerate_all):
            with suppress(Rejected):
                if tag == Step.DEAD or self.rng.random() < 0.2:
                    close(case)
                    return [[tag]]
        if self.rng.random() < 0.2 and (steps := self._by_parts(case)):
            return steps
        for _ in range(self.rng.randrange(12)):
            with suppress(Rejected):
                steps = self._guess(case)
                narrowed = self._after(case, steps)
                is_narrower = narrowed.role != case.role or len(narrowed.roots) < len(case.roots)
                if is_narrower and not has_solution(narrowed):
                    return steps + self.steps(narrowed)
        if len(case.roots) == 1 and not case.having(FREE):
            missed = set(range(self.n)) - case.graph.reach(min(case.roots), case.having(INTERNAL))
            return [[Step.BORDER, *missed], [Step.DEAD]]
        for split in self._splits(case):
            with suppress(Rejected):
                first, second = self._after(case, [split]), self.proof._resume()
                second.settle_root()
                if not has_solution(first):
                    return [split, *self.steps(first), *self.steps(second)]
        raise AssertionError("the case has a solution")

    def _after(self, case, steps):
        case = case.copy()
        for tag, *numbers in steps:
            self.proof._apply(case, tag.name, numbers)
            case.settle_root()
        return case

    def _guess(self, case):
        rng, into = self.rng, case.graph.into
        u, v, w = rng.choices(range(self.n), k=3)
        rows = [[Step.VERTEX_ROW, 0, u], [Step.ARC_ROW, 1, v, *into[v]], [Step.ONCE_ROW, 2, u]]
        rows += [[Step.PARENT_ROW, 3, v, u], [Step.ARC_ROW, 4, w, *into[w]]]
        rows += [[Step.ROUNDED_ROW, 5, 2, 1, 1, 4, 1, rng.randrange(4), 1]]
        weights = [x for slot in (rng.randrange(5), 5) for x in (slot, case.graph.cost[w])]
        guesses = [[Step.REROOT, u], [Step.LIFT_ROOTS, u, v], [Step.DOMINATED, u, v]]
        parents = [u if x == v else self.n for x in range(self.n)]
        guesses += [[Step.BORDER, u], [Step.DOMINATORS, *parents]]
        return rng.choice([[*rows, [Step.BOUND, 1, *weights]], *([guess] for guess in guesses)])

    def _splits(self, case):
        free = sorted(case.having(FREE))
        for u, v in itertools.combinations(free, 2):
            yield [Step.ORBIT, u, *({u: v, v: u}.get(w, w) for w in range(self.n))]
        yield [Step.BRANCH, free[0]] if free else [Step.SPLIT_ROOTS, min(case.roots)]

    def _by_parts(self, case):
        free, tops = sorted(case.having(FREE)), [self.n] * self.n
        members = sorted({w for v in free[:3] for w in [v, *case.graph.out[v]]})
        if not 0 < len(members) < self.n - 1:
            return None
        numbers = range(1, len(members) + 1)
        number = dict(zip(members, numbers, strict=True))
        inner = part(case, check_dominators(case, tops), number, 2**99)
        inner.goal = least_cost(inner) or 2**20
        needed = inner.goal - inner.role.count(INTERNAL)
        inner.settle_root()
        with suppress(Rejected):
            parts(case, needed)
            opening = [[Step.PARTS, *tops], [Step.PART, needed, *members, *numbers]]
            return [*opening, *Prover(inner, self.rng).steps(inner), [Step.DEAD]]
        return None
