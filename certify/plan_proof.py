"""Follows a proof at the plan level, where the solutions of a case are plans.

The case's graph has no arcs, and one vertex more: n, which costs 0 and is the only root. So the
steps on costs and rows apply as they are, and a row's only variables are relay(v). A `BOUND` that
closes the case strikes that root.
"""

from certify.case import FREE, INTERNAL, LEAF, Case
from certify.graph import Graph
from certify.network import Network
from certify.proof import NOT_ALLOWED, Proof
from certify.records import Records, pairs
from certify.steps.closing import dead
from certify.steps.cut_enumeration import enumerate_cuts
from certify.steps.cuts import cut_row, relay_once_row
from certify.steps.translation import translate, without_relaying_senders
from certify.tree import Rejected, require


def refute_plans(records: Records, network: Network, goal: int) -> None:
    """No plan costs less than the goal, beyond its required vertices."""
    PlanProof(records, network).refute(first_case(network, goal))


def first_case(network: Network, goal: int) -> Case:
    """A plan stays one with more relays, so it may as well hold those of cost 0."""
    n, cost = network.graph.n, [*network.graph.cost, 0]
    role = bytearray(FREE if amount else INTERNAL for amount in cost)
    for v in network.question.forbidden:
        role[v] = LEAF
    if network.question.root is not None:
        role[network.question.root] = INTERNAL
    return Case(Graph([()] * (n + 1), cost), role, {n}, goal, network.budget)


class PlanProof(Proof):
    def __init__(self, records: Records, network: Network) -> None:
        super().__init__(records)
        self._network = network

    def _close(self, case: Case) -> None:
        network = self._network
        while True:
            name, numbers = self._records.next()
            require(case.roots or name == "DEAD", "the case is closed, so DEAD must follow")
            match name, numbers:
                case "DEAD", []:
                    return dead(case)
                case "TRANSLATE", [s, *copies]:
                    Proof(self._records).refute(translate(network, case, s, list(pairs(copies))))
                    if not without_relaying_senders(network, case, s):
                        return None
                case "ENUMERATE", [counted, *slots]:
                    return enumerate_cuts(case, counted, [self._rows[slot] for slot in slots])
                case "CUT_ROW", [slot, s, t, k, *others] if k <= len(others):
                    self._store(slot, cut_row(network, s, t, others[:k], others[k:]))
                case "ONCE_ROW", [slot, v]:
                    self._store(slot, relay_once_row(network, v))
                case "GOAL" | "BRANCH" | "ROUNDED_ROW" | "BOUND", _:
                    self._apply(case, name, numbers)
                case _:
                    raise Rejected(NOT_ALLOWED)
