"""Checks a whole certificate, as docs/certificate-format.md describes it."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from gzip import BadGzipFile
from typing import BinaryIO

from certify.budget import Budget
from certify.case import FREE, INTERNAL, Case
from certify.network import Network
from certify.plan import check_plan
from certify.plan_proof import refute_plans
from certify.proof import Proof
from certify.question import Instance, Question, instance_of
from certify.records import Records
from certify.statement import Header, Inspector, read_statement
from certify.tree import Mismatch, Rejected, check_tree, require

NUMBERS_PER_VERTEX_AND_ARC, NUMBERS_IN_ANY_RECORD = 64, 1 << 20
MOST_LAYERS = 16  # a hop limit widens the allowances as if the graph were copied up to so often
ZLIB_OUT_OF_MEMORY = "Error -4 "


@dataclass(frozen=True)
class Claim(Question):
    """A question, and what a certificate proves of it. Costs are in the units of `costs`.

    Attributes
    ----------
    part
        The vertices that the question is about.
    widest
        If the part is the most that one vertex reaches: all vertices that reach so many.
    leaf_count, cost
        Those of the tree, or None if there is none.
    upper_bound, cost_bound
        No tree has more leaves, or costs less. None if that is not claimed.
    plan, unreached
        With plan parts: the relays, or None, and the targets that `reachable` has made optional.
    """

    part: Sequence[int]
    widest: set[int]
    at_least: int | None
    infeasible: bool
    leaf_count: int | None
    upper_bound: int | None
    cost: int | None
    cost_bound: int | None
    plan: Sequence[int] | None = None
    unreached: Sequence[int] = ()

    @property
    def spanned(self) -> int:
        return len(self.part)


def check(
    file: BinaryIO,
    *,
    inspector: Inspector | None = None,
    budget: Budget | None = None,
    skips_proof: bool = False,
) -> Claim:
    """Returns what the certificate proves, or raises `Rejected`.

    `MemoryError`, and an `OSError` from reading the file, are no verdicts and pass through.
    With `skips_proof` the bounds and infeasibility are only as stated, for another checker to test.
    """
    records = Records(file, budget or Budget())
    try:
        header, question = read_statement(records, inspector or Inspector())
        _check_fields_fit(header, question)
        check_answer = _check_plan_answer if question.has_plan_parts else _check_tree_answer
        claim = check_answer(records, header, question, skips_proof)
        require(skips_proof or not records.stream.read(1), "more follows the end of the proof")
        return claim
    except Mismatch:
        raise
    except Rejected as error:
        raise Rejected(f"{records.place}: {error}") from None
    except LookupError:
        raise Rejected(f"{records.place}: no such vertex or row") from None
    except (BadGzipFile, EOFError, zlib.error, ValueError, RecursionError) as error:
        if str(error).startswith(ZLIB_OUT_OF_MEMORY):
            raise MemoryError from None
        raise Rejected(f"{records.place}: damaged or malformed ({error})") from None


def _check_tree_answer(
    records: Records, header: Header, question: Question, skips_proof: bool
) -> Claim:
    instance = instance_of(question, records.budget)
    cost = None
    if header.leaf_count is not None:
        cost = _cost_of_tree(instance, records.expect("VERTICES"), header.leaf_count)
        require(header.cost in (None, cost), f"the tree costs {cost}, not {header.cost}")
    cost_bound = _cost_bound(header, instance)
    if header.infeasible and not skips_proof:
        _check_proof(records, instance, sum(instance.graph.cost) + 1)
    elif cost_bound is not None and not skips_proof:
        _check_proof(records, instance, cost_bound - instance.paid)
    return Claim(
        **vars(question),
        part=instance.vertices,
        widest=instance.widest,
        at_least=header.at_least,
        infeasible=bool(header.infeasible),
        leaf_count=header.leaf_count,
        upper_bound=header.upper_bound,
        cost=cost,
        cost_bound=cost_bound,
    )


def _check_plan_answer(
    records: Records, header: Header, question: Question, skips_proof: bool
) -> Claim:
    network, plan = Network(question, records.budget), None
    graph = network.graph
    if header.cost is not None:
        plan = records.expect("VERTICES")
        cost = _cost_of_plan(network, plan)
        require(header.cost == cost, f"the plan costs {cost}, not {header.cost}")
    layers = 1 + 2 * min(question.hops or 0, MOST_LAYERS)
    _allow_for_graph(records, layers * graph.n, layers * graph.m)
    if header.infeasible and not skips_proof:
        refute_plans(records, network, sum(graph.cost) + 1)
    elif header.cost_bound is not None and not skips_proof:
        refute_plans(records, network, header.cost_bound - network.paid)
    return Claim(
        **vars(question),
        part=range(graph.n),
        widest=set(),
        at_least=None,
        infeasible=bool(header.infeasible),
        leaf_count=None,
        upper_bound=None,
        cost=header.cost,
        cost_bound=header.cost_bound,
        plan=plan,
        unreached=network.unreached,
    )


def _cost_of_plan(network: Network, plan: Sequence[int]) -> int:
    """Checks the plan, which lists its root first if it has one."""
    has_root = not network.question.gateways and not network.question.senders
    require(plan or not has_root, "the plan has no root")
    relays, others = set(plan), list(plan[has_root:])
    require(len(relays) == len(plan) and others == sorted(others), "repeated or unsorted relays")
    cost = network.paid + sum(network.graph.cost[v] for v in relays)
    check_plan(network, relays, plan[0] if has_root else None)
    return cost


def _check_fields_fit(header: Header, question: Question) -> None:
    counts = {header.leaf_count, header.upper_bound, header.cost, header.cost_bound}
    require(not header.infeasible or counts == {None}, "an infeasible question has no counts")
    require(header.upper_bound != 0, "every tree has a leaf")
    if question.has_plan_parts:
        on_leaves = {header.leaf_count, header.upper_bound, header.at_least}
        require(on_leaves == {None}, "with plan parts, leaves are not counted")
        return
    require(header.cost is None or header.leaf_count is not None, "a cost needs a tree")
    if not question.counts_leaves:
        is_silent_on_leaves = header.upper_bound is None and header.at_least is None
        require(is_silent_on_leaves, "with costs or required vertices, leaves are not bounded")


def _cost_of_tree(instance: Instance, parent: Sequence[int], leaf_count: int) -> int:
    """Checks the tree. It pays for its root, its vertices with children and the required ones."""
    graph, root = instance.graph, instance.root
    require(len(parent) == graph.n and not instance.has_no_root, "the tree does not fit the graph")
    if root is None:
        root = next((v for v, u in enumerate(parent) if u == v), -1)
    arcs = ((u, v) for v, u in enumerate(parent) if u != v)
    check_tree(range(graph.n), lambda u, v: v in graph.out[u], root, arcs, leaf_count)
    return instance.paid + sum(graph.cost[v] for v in {root, *parent})


def _cost_bound(header: Header, instance: Instance) -> int | None:
    """The bound on the cost that gives all claimed bounds. A lone vertex is a leaf and a relay."""
    if header.upper_bound is None:
        return header.cost_bound
    return max(instance.graph.n - header.upper_bound, 1, header.cost_bound or 0)


def _check_proof(records: Records, instance: Instance, goal: int) -> None:
    """No relaying set costs less than the goal. Any may as well hold the vertices of cost 0."""
    if instance.has_no_root:
        return
    graph = instance.graph
    _allow_for_graph(records, graph.n, graph.m)
    role = bytearray(FREE if cost else INTERNAL for cost in graph.cost)
    roots = set(range(graph.n)) if instance.root is None else {instance.root}
    Proof(records).refute(Case(graph, role, roots, goal, records.budget))


def _allow_for_graph(records: Records, n: int, m: int) -> None:
    records.budget.allow_for_graph(n, m)
    records.longest = NUMBERS_PER_VERTEX_AND_ARC * (n + m) + NUMBERS_IN_ANY_RECORD
